import pytest

import striation
from sample_cases import by_paris, paris_life

pytestmark = pytest.mark.slow


def test_decisions_against_the_closed_form(sheet, tmp_path):
    sheet["inspection"] = {"measured_length": [3, 10], "detectable_length": 4, "required_years": 5, "safety_factor": 3}
    result = striation.run(sheet | {"scatter": {"load": {"std": 0.1}}}, out=tmp_path)
    decisions = result.decisions
    assert [life.cycles for life in decisions.life_left] == pytest.approx([paris_life(3), 0], rel=1e-4)
    assert (decisions.interval.years, result.life_left(5)) == pytest.approx(
        (paris_life(4) / 3000, paris_life(5)), rel=1e-4
    )
    assert paris_life(decisions.largest_flaw_mm) == pytest.approx(15_000, rel=1e-4)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(words in page for words in ("inspect every", "largest flaw", "left until", 'id="failure"', "95% bounds"))
    sheet["inspection"]["required_years"] = 500
    assert striation.run(sheet).warning_codes[-1] == "required-life-missed"


def test_inspection_states_its_shape_and_takes_a_measured_one():
    case = by_paris({"type": "surface-crack-plate", "thickness": 50}, 1, 35, {"max_stress": 150, "ratio": 0})
    case["crack"]["half_length"] = 5
    assumed = striation.run(case | {"inspection": {"measured_length": 10}})
    assert 10 < assumed.decisions.life_left[0].half_length_mm < 14 and "assumed-shape" in assumed.warning_codes
    (left,) = striation.run(
        case | {"inspection": {"measured_length": 10, "measured_half_length": 50}}
    ).decisions.life_left
    direct = striation.run(case | {"crack": {"initial": 10, "final": 35, "half_length": 50}})
    assert (left.cycles, left.half_length_mm, left.stop) == (pytest.approx(direct.cycles, rel=1e-9), 50, direct.stop)
