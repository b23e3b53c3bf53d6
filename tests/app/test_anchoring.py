"""The anchored method against its law, the handbook's ΔJ and measured lives; and closure where the bulk yields."""

import json
from pathlib import Path

import numpy as np
import pytest

import striation
from sample_cases import CALIBRATED, PARIS, UNITS, strained_bar
from sample_results import said
from striation.benchmarks.cases import write_case
from striation.benchmarks.measured.alloys import ALLOYS, VIRKLER_POINT, virkler_case
from striation.benchmarks.measured.anchoring import (
    SEMICIRCLE_OVER_RING,
    centre_crack,
    handbook_range,
    smooth_bar,
    yielding_case,
)

pytestmark = pytest.mark.usefixtures("shared_cache")


def notched(initial, max_stress, ratio, final=0.2, material=CALIBRATED, **model):
    geometry = {"type": "notched-plate", "width": 60, "height": 300, "state": "plane-strain", "notches": 2}
    return {
        "geometry": geometry | {"notch_depth": 5, "notch_radius": 2},
        "crack": {"initial": initial, "final": final, "lengths": [0.025, final]},
        "material": material,
        "regime": [{"max_stress": max_stress, "ratio": ratio}],
        "model": model,
    }


@pytest.mark.parametrize(
    ("state", "ratio", "segment"),
    [("plane-strain", -1, 0.1), ("plane-strain", 0, 0.01), ("plane-stress", -1, 0.01), ("plane-stress", 0.7, 0.1)],
)
def test_under_small_scale_yielding_the_life_is_the_laws(state, ratio, segment):
    result = striation.run(
        centre_crack(state, {"name": "S355", "paris": PARIS}, 90, ratio, anchor="paris", segment=segment)
    )
    k_range = 90 * (1 - max(ratio, 0)) * np.sqrt(np.pi) * 1.012  # with the width's factor
    assert result.cycles == pytest.approx(2 * (0.005**-0.5 - 0.006**-0.5) / (1e-11 * k_range**3), rel=0.02)
    assert (result.anchor, result.rate_basis) == ("paris", "measured curve")
    assert [warning for warning in result.warnings if "ate-table" not in warning.replace(" t", "-t")] == []
    if ratio >= 0:
        assert result.regimes[0].equivalent_k_range_mpa_sqrt_m[0] == pytest.approx(k_range * 0.005**0.5, rel=0.02)


@pytest.mark.parametrize(("threshold", "stop"), [(11.2, "final-length"), (11.6, "arrest")])
def test_it_stops_at_the_laws_threshold(threshold, stop):
    material = {"name": "S355", "paris": PARIS | {"threshold": threshold}}
    assert striation.run(centre_crack("plane-strain", material, 90, -1, anchor="paris", segment=0.1)).stop == stop


@pytest.mark.parametrize(("state", "tolerance"), [("plane-stress", 0.06), ("plane-strain", 0.15)])
def test_beyond_it_the_range_is_the_handbooks_whatever_the_segment(state, tolerance):
    short = {"crack": {"initial": 5, "final": 5.05, "lengths": [5]}}
    coarse, fine = (striation.run(yielding_case(state, 260, 0, segment) | short) for segment in (0.3, 0.1))
    assert fine.regimes[0].equivalent_k_range_mpa_sqrt_m == pytest.approx([handbook_range(state, 260)], rel=tolerance)
    assert fine.cycles == pytest.approx(coarse.cycles, rel=0.15) and fine.regimes[0].wake_loss == [1]
    assert fine.cycles < fine.comparison["generic"].cycles / 4


def test_a_smooth_bar_lasts_about_its_measured_life():
    alloy = ALLOYS["S355"]
    case = smooth_bar("S355", alloy.strain_amplitude(1000) * np.array([1, -1]))
    case["crack"]["lengths"] = [0.025, 0.2, 2]
    assert 250 < striation.run(case).cycles / SEMICIRCLE_OVER_RING**alloy.exponent < 4000


@pytest.mark.parametrize("model", [{"closure": True}, {"anchor": "rate-table"}])
def test_one_strain_range_at_any_mean_gives_like_lives(model):
    lives = [striation.run(strained_bar(top, top - 0.008, **model)).cycles for top in (0, 0.004, 0.008)]
    assert max(lives) < 4 * min(lives)


def test_a_compressive_mean_stress_does_not_last_where_the_metal_yields_back_and_forth():
    """This steel hardens so much that the solved mean stress alone would make the lives nine times apart."""
    cases = [strained_bar(top, top - 0.008, anchor="two-slope") for top in (-0.006, 0.008)]
    pressed, pulled = (striation.run(case | {"material": {"name": "Man-Ten"}}).cycles for case in cases)
    assert pulled < pressed < 4 * pulled


def test_a_mean_that_a_force_holds_does_not_relax():
    """With faces that pass each other this ligament would collapse, and the range be nine times the peak's K."""
    geometry = {"type": "edge-crack-plate", "width": 40, "height": 160, "state": "plane-stress"}
    case = centre_crack("plane-stress", {"name": "S355"}, 125, -3, anchor="rate-table") | {"geometry": geometry}
    (regime,) = striation.run(case | {"crack": {"initial": 12, "final": 12.1, "lengths": [12]}}).regimes
    assert 1 < regime.equivalent_k_range_mpa_sqrt_m[0] / regime.k_max_mpa_sqrt_m[0] < 2


def test_yielding_once_in_compression_opens_a_crack_that_elastic_k_calls_closed():
    """At −0.9% the curve holds −409 MPa, so 0.3% less leaves +226 MPa: K = 7.8, and 4 600 cycles at R = 0."""
    result = striation.run(strained_bar(-0.006, -0.009, anchor="rate-table"))
    assert 200 < result.cycles < 4600 and result.comparison["rate-table"].stop == "arrest"


def test_closure_leaves_the_bulk_yielding():
    """The smooth bar lasts 8 960 cycles, and ΔJ on the curve at R = 0 gives 300 to 400."""
    result = striation.run(
        {
            "geometry": {"type": "double-edge-plate", "width": 100, "height": 200, "state": "plane-stress"},
            "crack": {"initial": 0.5, "final": 2, "lengths": [0.5, 2]},
            "material": {"name": "S355", "calibration": {"segment": 0.0351, "state": "plane-stress", "closure": True}},
            "regime": [{"max_stress": 360, "ratio": -1}],
        }
    )
    assert 30 < result.cycles < 400 and 30 < result.comparison["anchored"].cycles < 400
    assert "% of the life rests on the growth curve of S355 outside" in said(result, "law-extrapolated")


@pytest.mark.parametrize("model", [{}, {"anchor": "rate-table"}])
@pytest.mark.parametrize(("max_stress", "ratio", "cycles"), [(160, 0, 97_000), (320, 0.5, 53_000)])
def test_initiation_sees_the_mean_stress_and_a_flaw_shortens_the_life(model, max_stress, ratio, cycles):
    sound, flawed = (striation.run(notched(initial, max_stress, ratio, **model)) for initial in (0, 0.025))
    assert sound.initiation_cycles == pytest.approx(cycles, rel=0.05)
    assert flawed.cycles <= sound.cycles


def test_life_is_continuous_as_the_flaw_vanishes_even_below_the_threshold():
    material = {"name": "S355", "paris": PARIS | {"threshold": 22}}
    runs = [striation.run(notched(flaw, 160, 0, material=material, anchor="paris")) for flaw in (0, 1e-4, 0.01, 0.15)]
    assert runs[0].cycles == pytest.approx(runs[1].cycles) and runs[0].growth.length_mm[1] == 0.1
    assert runs[1].cycles >= runs[2].cycles >= runs[3].cycles > 0
    assert runs[2].comparison["paris"].stop == "arrest"
    larger = striation.run(notched(0, 160, 0, material=material, anchor="paris", first_crack=0.15))
    assert larger.growth.length_mm[1] == 0.15 and larger.cycles < runs[0].cycles


def test_every_law_anchors():
    from striation.benchmarks.cases import example

    two_stage = {"damage_coefficient": 3.33e-29, "damage_exponent": 9.23, "mean_stress_exponent": 3.57}
    material = example("growth-laws")["material"] | {"name": "S355", "two_stage": two_stage, "generic": {}}
    del material["poisson_ratio"]
    material["energy"] = {"coefficient": 41.4, "zone_stress": 580}
    material["two_slope"] = {"curve": [{"coefficient": [1e-16, 1e-11], "exponent": [8, 3]}], **UNITS}
    case = centre_crack("plane-stress", material, 90, 0.1)
    laws = {name: other.cycles for name, other in striation.run(case).comparison.items() if name != "anchored"}
    lives = {name: striation.run(case | {"model": {"anchor": name, "segment": 0.1}}).cycles for name in laws}
    assert len(laws) == 9 and lives == pytest.approx(laws, rel=0.01)


def test_a_history_is_its_cycles_and_scatter_is_its_single_runs(tmp_path):
    case = yielding_case("plane-stress", 150, -1, 0.5) | {"crack": {"initial": 5, "final": 5.2, "lengths": [5]}}
    peaks = np.linspace(70, 190, 8)
    np.savetxt(tmp_path / "history.txt", np.outer(peaks, [1, -1]).ravel())
    regimes = [{"max_stress": peak, "ratio": -1} for peak in peaks]
    counted = striation.run(case | {"regime": [{"history": {"file": str(tmp_path / "history.txt")}}]})
    assert counted.cycles == pytest.approx(striation.run(case | {"regime": regimes}).cycles, rel=0.05)

    scatter = striation.run(case | {"scatter": {"load": {"distribution": "normal", "std": 0.1}}}).scatter
    tenth = next(row.cycles for row in scatter.percentiles if row.probability == 0.1)
    single = striation.run(case | {"regime": [{"max_stress": 150 * 1.12816, "ratio": -1}]})
    assert tenth == pytest.approx(single.cycles, rel=0.07)


def test_each_region_grows_by_its_own_law():
    slow, fast = ({"name": "S355", "paris": PARIS | {"coefficient": c}} for c in (1e-11, 3e-11))
    case = centre_crack("plane-stress", slow, 60, 0, anchor="paris") | {"region": [{"material": fast, "x_min": 7}]}
    result = striation.run(case | {"crack": {"initial": 5, "final": 9, "lengths": [5, 9]}})
    assert result.cycles == pytest.approx(result.comparison["paris"].cycles, rel=0.01)


def test_a_damage_life_is_compared_with_the_best_anchor_there_is(cylinder, s355):
    cylinder |= {
        "geometry": centre_crack("plane-stress", {}, 1, 0)["geometry"],
        "regime": [{"max_stress": 60, "ratio": 0}],
    }
    for material, anchor, basis in [
        (s355, "generic", "modulus"),
        (s355 | {"generic": {"factor": 2, "points": 1}}, "generic", "one point"),
        ({"name": "S355"}, "rate-table", "measured curve"),
        ({"name": "S355", "paris": PARIS}, "paris", "measured curve"),
    ]:
        result = striation.run(cylinder | {"material": material})
        compared = result.comparison["anchored"]
        assert (compared.anchor, compared.rate_basis, result.rate_basis) == (anchor, basis, "smooth specimens")
        assert ("modulus-only" in result.warning_codes) == (basis == "modulus")
    assert "anchored" not in striation.run(cylinder | {"model": {"tip": "published"}}).comparison


@pytest.mark.parametrize("name", ALLOYS)
def test_built_in_laws_and_the_generic_curve_through_one_point_meet_the_measured_rates(name):
    alloy, case = ALLOYS[name], centre_crack("plane-stress", {"name": name}, 90, 0, anchor=ALLOYS[name].anchor)
    points = [(k, ratio, alloy.rate(k, ratio)) for ratio, ends in alloy.ranges.items() for k in ends]
    assert [p.residual for p in striation.calibrate(case, points, fit="none").points] == pytest.approx(
        [1] * 4, rel=1e-3
    )
    middle = np.sqrt(np.prod(alloy.ranges[0]))
    case["material"] |= striation.calibrate(case, [(middle, 0, alloy.rate(middle, 0))], fit="generic").material
    found = striation.calibrate(case | {"model": {"anchor": "generic"}}, points, fit="none")
    assert all(0.5 < point.residual < 2 for point in found.points)


def test_virklers_life_from_the_printed_table(command):
    case = virkler_case("plane-stress") | {"model": {"anchor": "generic"}}
    write_case(case, Path("case.toml"))
    options = ["calibrate", "case.toml", "--fit", "generic", "--delta-k", VIRKLER_POINT[0], "--ratio", 0.2, "--rate"]
    status, _, err = command(*options, 1000 * VIRKLER_POINT[2])
    assert status == 2 and "m per cycle" in err
    table = "".join(command(*options, VIRKLER_POINT[2])[1].partition("[material.generic]")[1:])
    Path("case.toml").write_text(Path("case.toml").read_text() + table)
    result = json.loads(command("run", "case.toml", "--json", "--no-report")[1])
    assert 1 / 1.5 < result["cycles"] / 257_164 < 1.5 and result["rate_basis"] == "one point"


def test_a_tip_past_the_methods_reach_warns_with_its_share():
    case = yielding_case("plane-stress", 300, -1, 0.01) | {"crack": {"initial": 5, "final": 5.005, "lengths": [5]}}
    assert said(striation.run(case), "tip-overstrained").startswith("100% of the life rests on a tip strained past")


@pytest.mark.parametrize(
    ("model", "words"),
    [
        ({"anchor": "paris"}, r'model.anchor: 25Kh1M1F has no constants for "paris".*"newman" or "generic"'),
        ({"anchor": "newman", "tip": "published"}, 'tip = "converged"'),
        ({"anchor": "newman", "method": "neuber"}, 'method = "damage"'),
        ({"first_crack": 0.2}, "needs model.anchor"),
    ],
)
def test_an_anchor_that_cannot_hold_is_refused_with_the_way_forward(cylinder, model, words):
    with pytest.raises(striation.InputError, match=words):
        striation.load_case(cylinder | {"model": model})
