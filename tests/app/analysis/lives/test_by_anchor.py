"""The anchored method against its law, the handbook's ΔJ and measured lives."""

import numpy as np
import pytest

import striation
from sample_cases import PARIS, UNITS
from striation.benchmarks.measured.alloys import ALLOYS
from striation.benchmarks.measured.anchoring import (
    SEMICIRCLE_OVER_RING,
    centre_crack,
    handbook_range,
    smooth_bar,
    yielding_case,
)

pytestmark = pytest.mark.slow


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
