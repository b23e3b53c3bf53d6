import pytest

import striation
from sample_results import doubts, said


@pytest.mark.slow
def test_a_sound_run_has_no_warnings_and_a_doubtful_one_has_each(cylinder):
    assert "segment-uncalibrated" in striation.run(cylinder).warning_codes
    cylinder["material"]["calibration"] = {"segment": 0.1, "state": "plane-strain"}
    assert striation.run(cylinder).warnings == []
    cylinder["regime"][0] |= {"ratio": 0.5, "temperature": 300}
    result = striation.run(cylinder)
    assert {"elastic-tip", "mean-stress-ignored"} <= set(result.warning_codes)
    assert "runs at 300 °C" in said(result, "temperature-outside-data")


@pytest.mark.slow
def test_strain_past_the_curves_warns(cylinder):
    cylinder["model"]["segment"] = 0.005
    cylinder["crack"] = {"initial": 20, "final": 20.05, "lengths": [20, 20.05]}
    result = striation.run(cylinder)
    assert all(f"{curve} curve extrapolated" in said(result, "curve-extrapolated") for curve in ("cyclic", "life"))
    assert "tearing" in result.warning_codes


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("x,4,5\n0.05,1,1\n0.15,0,0", "covers cracks of 4 to 5 mm"),
        ("x,4,12\n0.1,1,1\n0.2,0,0", "starts 0.1 mm ahead"),
        ("x,4,12\n0.05,1,1\n0.15,0.1,0.1", "further ahead of the tip"),
    ],
)
def test_leaving_a_strain_table_warns(table_case, rows, words):
    table_case.with_name("table.csv").write_text(rows)
    (warning,) = doubts(striation.run(table_case))
    assert words in warning


def test_a_fitted_life_curve_warns_at_very_long_lives(table_case, s355):
    table = table_case.with_name("table.csv")
    table.write_text("x,4,12\n0.05,0.07,0.07\n0.15,0,0")
    regime = {"strain_table": {"file": str(table), "unit": "%"}}
    result = striation.run({"crack": {"initial": 4, "final": 12}, "material": s355, "regime": [regime]})
    assert "past 10 000 000" in said(result, "curve-extrapolated")


def test_a_strain_table_says_what_it_leaves_unchecked(table_case):
    plate = '[geometry]\ntype = "solid-cylinder"\nradius = 20\nheight = 90\n'
    table_case.write_text(table_case.read_text().replace("[material]", f"{plate}[material]\ntoughness = 1"))
    result = striation.run(table_case)
    assert {"fracture-unchecked", "collapse-unchecked"} <= set(result.warning_codes)
