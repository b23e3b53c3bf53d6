"""Whole runs against the papers, a separate implementation's figures, and themselves refined."""

import numpy as np
import pytest

import striation
from sample_results import doubts, said, tip_amplitudes
from striation.benchmarks.cases import CYLINDER, PLATE, rotor_steel_case


def test_published_cylinder():
    result = striation.run(rotor_steel_case(CYLINDER, tip="published"))
    assert tip_amplitudes(result) == pytest.approx([1.556, 2.327, 3.388, 4.184, 5.384], rel=0.06)
    assert result.cycles == pytest.approx(9080, rel=0.10)
    assert "published-tip" in result.warning_codes


def test_converged_cylinder():
    result = striation.run(rotor_steel_case(CYLINDER))
    assert tip_amplitudes(result) == pytest.approx([1.05, 1.80, 3.06, 4.11, 5.69], rel=0.05)
    assert result.cycles == pytest.approx(6900, rel=0.12)
    assert (result.stop, result.regimes[0].x_mm[:2], result.growth.length_mm[:2]) == (
        "final-length",
        [0.05, 0.15],
        [20, 20.1],
    )


@pytest.mark.parametrize(("state", "cycles"), [("plane-strain", 14206), ("plane-stress", 1632)])
def test_stepping_alone_gives_the_printed_lives(printed, state, cycles):
    table = {"file": str(printed / f"double-edge-{state}-amplitude.csv"), "unit": "%"}
    regime = {"temperature": 540, "strain_table": table}
    result = striation.run(
        {"crack": {"initial": 4, "final": 12.1}, "material": {"name": "25Kh1M1F"}, "regime": [regime]}
    )
    assert result.cycles == pytest.approx(cycles, rel=0.04)
    assert doubts(result) == []


@pytest.mark.parametrize("geometry", [CYLINDER, {**PLATE, "state": "plane-stress"}])
def test_refinement_hardly_moves_the_result(cylinder, geometry):
    cylinder |= {"geometry": geometry, "crack": {"initial": 20, "final": 20.1, "lengths": [20]}}
    default, refined = (striation.run(cylinder | {"model": {"refinement": refinement}}) for refinement in (1, 2))
    assert 0 < abs(tip_amplitudes(refined) / tip_amplitudes(default) - 1) < 0.03
    assert refined.cycles == pytest.approx(default.cycles, rel=0.07)


def test_automatic_lengths_match_dense_ones_and_sparse_ones_warn():
    case = rotor_steel_case(CYLINDER, 0.5, tip="published")
    automatic, dense, sparse = (
        striation.run(case | {"crack": {"initial": 10, "final": 50, "lengths": lengths}})
        for lengths in (None, np.geomspace(10, 50, 30).tolist(), [10, 30, 50])
    )
    assert automatic.cycles == pytest.approx(dense.cycles, rel=0.02)
    assert sparse.cycles != pytest.approx(dense.cycles, rel=0.02)
    assert ["interpolation-error" in result.warning_codes for result in (automatic, sparse)] == [False, True]


def test_lengths_that_stop_short_are_completed(cylinder):
    cylinder["crack"]["lengths"] = [21]
    result = striation.run(cylinder | {"model": {"tip": "published"}})
    assert result.regimes[0].length_mm == [20, 21, 22]
    assert "lengths-added" in result.warning_codes


def test_scaling_the_part_and_the_segment_together_keeps_the_life(cylinder):
    scaled = cylinder | {
        "geometry": {"type": "solid-cylinder", "radius": "1 m", "height": "240 cm"},
        "crack": {"initial": 200, "final": 220, "lengths": [200, 220]},
        "model": {"segment": 1},
    }
    assert striation.run(scaled).cycles == pytest.approx(striation.run(cylinder).cycles, rel=2e-3)


def test_splitting_a_regime_or_changing_the_jobs_changes_nothing(cylinder):
    cylinder["model"]["tip"] = "published"
    whole = striation.run(cylinder, jobs=1)
    assert striation.run(cylinder, jobs=2, cache=False) == whole
    cylinder["regime"].append(cylinder["regime"][0] | {"name": "again", "share": 3})
    assert striation.run(cylinder).cycles == pytest.approx(whole.cycles)


def test_collapse_ends_at_the_net_section_limit_with_the_life_so_far(cylinder):
    cylinder["geometry"] = {"type": "centre-crack-plate", "width": 40, "height": 120, "state": "plane-stress"}
    cylinder["crack"] = {"initial": 6, "final": 19, "lengths": [6, 8, 15, 19]}
    cylinder["regime"][0] |= {"max_stress": 162, "ratio": 0}  # half the flow stress
    result = striation.run(cylinder)
    assert result.stop == "collapse" and "collapse" in result.warning_codes
    assert result.growth.length_mm[-1] == pytest.approx(10, abs=0.25)
    assert result.cycles == result.growth.cycles[-1] > 0
    assert result.regimes[0].length_mm == [6, 8, result.growth.length_mm[-1]]


@pytest.mark.parametrize("load", [{"max_stress": 1000}, {"max_stress": 50, "ratio": -8}])
def test_an_overloaded_part_has_no_life(cylinder, load):
    cylinder["regime"][0] |= load
    result = striation.run(cylinder)
    assert (result.stop, result.cycles, result.growth.length_mm) == ("collapse", 0, [20])


def test_arrest(cylinder):
    cylinder["regime"][0]["max_stress"] = 5
    result = striation.run(cylinder)
    assert (result.stop, result.cycles) == ("arrest", None)
    assert "overstate life" in said(result, "arrest")


def test_a_sound_run_has_no_warnings_and_a_doubtful_one_has_each(cylinder):
    assert "segment-uncalibrated" in striation.run(cylinder).warning_codes
    cylinder["material"]["calibration"] = {"segment": 0.1, "state": "plane-strain"}
    assert striation.run(cylinder).warnings == []
    cylinder["regime"][0] |= {"ratio": 0.5, "temperature": 300}
    result = striation.run(cylinder)
    assert {"elastic-tip", "mean-stress-ignored"} <= set(result.warning_codes)
    assert "runs at 300 °C" in said(result, "temperature-outside-data")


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
    assert "past 1e+07" in said(result, "curve-extrapolated")


def test_a_strain_table_says_what_it_leaves_unchecked(table_case):
    plate = '[geometry]\ntype = "solid-cylinder"\nradius = 20\nheight = 90\n'
    table_case.write_text(table_case.read_text().replace("[material]", f"{plate}[material]\ntoughness = 1"))
    result = striation.run(table_case)
    assert {"fracture-unchecked", "collapse-unchecked"} <= set(result.warning_codes)
