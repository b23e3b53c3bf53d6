import csv
import shutil
import tomllib
from pathlib import Path

import pytest

import striation

HOSTILE = "=1+1;@x <script>window.ran=1</script><img src=http://localhost:1/a> $^$ [red]\x1b[2J 漢"


@pytest.fixture
def hostile(cylinder):
    cylinder["regime"].append(cylinder["regime"][0] | {"name": HOSTILE, "max_stress": 110, "ratio": 0.2})
    return cylinder | {"title": HOSTILE, "model": {"tip": "published"}}


@pytest.mark.slow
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


@pytest.mark.slow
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
    result = striation.load_result(Path(__file__).parents[1] / "stored")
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
