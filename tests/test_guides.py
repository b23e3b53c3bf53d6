"""The manual's guides, run as they are written."""

import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```', re.DOTALL | re.MULTILINE)
NUMBER = re.compile(r"(\d+(?: \d{3})*(?:\.\d+)?(?:e-?\d+)?)")


def is_shown(line, output):
    """With its numbers within 2%, as meshes differ between versions of gmsh."""
    parts = NUMBER.split(" ".join(line.split()))
    expected = [float(number.replace(" ", "")) for number in parts[1::2]]
    return any(
        [float(number.replace(" ", "")) for number in found.groups()] == pytest.approx(expected, rel=0.02, abs=0)
        for found in re.finditer(NUMBER.pattern.join(map(re.escape, parts[::2])), " ".join(output.split()))
    )


@pytest.mark.slow
@pytest.mark.parametrize("guide", sorted((ROOT / "docs" / "guides").glob("*.md")), ids=lambda path: path.stem)
def test_a_guide_gives_what_it_shows(guide, command, capsys):
    output, compared = "", 0
    for language, file, text in BLOCK.findall(guide.read_text(encoding="utf-8")):
        if file:
            Path(file).write_text(text, encoding="utf-8")
        elif language == "sh":
            for program, *arguments in map(shlex.split, text.splitlines()):
                status, output, errors = command(*arguments)
                assert (program, status) == ("striation", 0), errors
        elif language == "python":
            exec(text, {})
            output = capsys.readouterr().out
        else:
            assert [line for line in text.splitlines() if not is_shown(line, output)] == [], output
            compared += 1
    assert compared


def test_a_wrong_number_in_a_guide_is_noticed():
    assert is_shown("12 300 cycles", "It is 12 400 cycles.") and not is_shown("12 300 cycles", "It is 13 000 cycles.")


@pytest.mark.parametrize("page", PAGES, ids=lambda path: str(path.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for target, heading in re.findall(r"\]\(([^)#:]*)(?:#([^)]+))?\)", page.read_text(encoding="utf-8")):
        file = page.parent / target if target else page
        assert file.is_file(), target
        if heading:
            titles = re.findall(r"^#+ (.+)", file.read_text(encoding="utf-8"), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles], target
