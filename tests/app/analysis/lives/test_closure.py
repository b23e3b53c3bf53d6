"""Closure and mean stress, also where the bulk yields."""

import numpy as np
import pytest

import striation
from sample_cases import CALIBRATED
from sample_results import said
from striation.benchmarks.measured.anchoring import centre_crack, smooth_bar

pytestmark = pytest.mark.slow


def strained_bar(high, low, **model):
    case = smooth_bar("S355", (high, low))
    return case | {"crack": {"initial": 0.3, "final": 0.304, "lengths": [0.3]}, "material": CALIBRATED, "model": model}


def test_closure_leaves_out_the_loads_under_newmans_opening(cylinder):
    """In plane strain at R = 0, the crack opens at 0.255·∛cos(27°) of the peak."""
    cylinder["regime"][0]["ratio"], cylinder["model"] = 0, {"tip": "published"}
    closed = striation.run(cylinder | {"model": {"tip": "published", "closure": True}})
    cylinder["regime"][0]["ratio"] = 0.255 * np.cos(np.radians(27)) ** (1 / 3)
    assert closed.cycles == pytest.approx(striation.run(cylinder).cycles, rel=1e-6)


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
