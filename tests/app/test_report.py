import csv
import json
import shutil
import tomllib
from pathlib import Path

import jsonschema
import pytest

import striation
from sample_results import doubts
from striation.cli.main import EXAMPLES

HOSTILE = "=1+1;@x <script>window.ran=1</script><img src=http://localhost:1/a> $^$ [red]\x1b[2J 漢"


@pytest.fixture
def hostile(cylinder):
    cylinder["regime"].append(cylinder["regime"][0] | {"name": HOSTILE, "max_stress": 110, "ratio": 0.2})
    return cylinder | {"title": HOSTILE, "model": {"tip": "published"}}


def test_the_report_in_a_browser(hostile, tmp_path):
    browser_path = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not browser_path:
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    result, requests = striation.run(hostile, out=tmp_path), []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=browser_path)
        page = browser.new_context(offline=True, viewport={"width": 700, "height": 900}).new_page()
        page.on("request", lambda request: requests.append(request.url))
        page.goto((tmp_path / "report.html").as_uri())
        assert page.inner_text("h1") == HOSTILE and page.evaluate("window.ran") is None
        assert [url for url in requests if not url.startswith("data:")] == [page.url]
        assert page.eval_on_selector_all("section", "all => all.map(one => one.id)") == [
            *("answer", "warnings", "part", "growth", "rate", "strain", "plastic-zones", "deformed", "loop"),
            *("shares", "material", "inputs"),
        ]
        assert page.locator("#warnings li").count() == len(result.warnings) > 0
        assert page.evaluate("[...document.images].every(image => image.naturalWidth > 500)")
        assert page.evaluate("document.documentElement.scrollWidth") <= 700
        assert tomllib.loads(page.text_content("#case")) == hostile, "the report's inputs repeat the run"
        assert page.pdf().startswith(b"%PDF")


def test_a_result_loads_back_with_its_plots_and_tables(hostile, tmp_path):
    result = striation.run(hostile, out=tmp_path, report=False)
    loaded = striation.load_result(tmp_path)
    assert loaded == result and loaded.table("k-1-main")["length_mm"] == [20, 22]
    assert loaded.plot("deformed")._repr_png_().startswith(b"\x89PNG") and "<script>" not in loaded._repr_html_()
    for name in ("growth", "rate", "strain", "plastic-zones", "loop", "material", "part"):
        assert all("(" in axes.get_xlabel() or "Cycles" in axes.get_xlabel() for axes in loaded.plot(name).axes[:1])
    with pytest.raises(striation.InputError, match="use one of: part, growth"):
        loaded.plot("contours")
    with (tmp_path / "regimes.csv").open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file))[2][0].startswith("'=1+1;'@x")


def test_a_stored_result_of_format_1_still_opens():
    """This file stays as it is: later versions must open it."""
    result = striation.load_result(Path(__file__).parent / "stored")
    assert (result.format, result.stop, result.regimes[0].name) == (1, "final-length", "main")
    assert result.plot("plastic-zones") and result.table("strain-1-main")["x_mm"][0] == 0.025


@pytest.mark.parametrize(
    ("content", "message"), [(None, "cannot be read"), ("{", "is damaged"), ('{"format": 2}', "newer format")]
)
def test_what_is_no_result_is_refused(tmp_path, content, message):
    if content:
        (tmp_path / "result.json").write_text(content)
    with pytest.raises(striation.InputError, match=message):
        striation.load_result(tmp_path)


def test_users_text_cannot_steer_the_terminal(command, table_case):
    table_case.write_text(table_case.read_text().replace("[bold]", "\\u001b[2J").replace("a b", "\\u001b]0;x"))
    shown = [*command("run", table_case, "--no-report")[1:], *command("validate", table_case)[1:]]
    table_case.write_text('"\\u001b[2J" = 1')
    assert "\x1b" not in "".join([*shown, command("run", table_case)[2]])


def test_check_reports_the_numerical_error(cylinder):
    cylinder["crack"] = {"initial": 20, "final": 20.1, "lengths": [20]}
    result = striation.run(cylinder, check=True)
    assert result.check.cycles == striation.run(cylinder | {"model": {"refinement": 2}}).cycles
    assert 0 < abs(result.check.error) < 0.03 and doubts(result) == []
    assert striation.run(cylinder | {"model": {"tip": "published"}}, check=True).warning_codes[-1] == "not-converged"


def test_validate_materials_and_schema(command, cache):
    schema = json.loads(command("schema")[1])
    for path in EXAMPLES.values():
        jsonschema.validate(tomllib.loads(path.read_text(encoding="utf-8")), schema)
        assert command("validate", path)[0] == 0
    assert not list(cache.iterdir())
    case = tomllib.loads(EXAMPLES["plate"].read_text(encoding="utf-8"))
    with pytest.raises(jsonschema.ValidationError, match="poison_ratio"):
        jsonschema.validate(case | {"material": {"poison_ratio": 0.3}}, schema)
    assert "Р2МА" in command("materials")[1] and "[cyclic_curve]" in command("materials", "25х1м1ф")[1]
