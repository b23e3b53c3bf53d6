import re
from pathlib import Path

import striation
from striation.analysis.validity.codes import Code

MANUAL = Path(__file__).parents[4] / "docs" / "warnings.md"


def test_the_manual_lists_every_code_with_its_severity():
    listed = re.findall(r"^\| `([a-z-]+)` \| (unsafe|caution|note) \|", MANUAL.read_text(encoding="utf-8"), re.M)
    assert sorted(listed) == sorted(code.value for code in Code)


def test_codes_go_with_their_sentences_and_a_comparisons_are_notes(tmp_path):
    case = {
        "geometry": {"type": "infinite-sheet"},
        "crack": {"initial": 1, "final": 10},
        "material": {"name": "7075-T6", "generic": {}},
        "regime": [{"max_stress": 100, "ratio": 0}],
    }
    for method, severity in (("generic", "unsafe"), ("walker", "note")):
        striation.run(case | {"model": {"method": method}}, out=tmp_path, report=False, check=True)
        result = striation.load_result(tmp_path)
        said = dict(
            zip(result.warning_codes, zip(result.warning_severities, result.warnings, strict=True), strict=True)
        )
        assert said["modulus-only"][0] == severity and "modulus alone" in said["modulus-only"][1]
        assert "Nothing is meshed" in said["check-unmeshed"][1]
