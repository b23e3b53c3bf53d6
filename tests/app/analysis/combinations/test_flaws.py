"""Flaws at their extremes: very shallow, very long, near a face, and close to collapse."""

import numpy as np
import pytest

import striation
from sample_cases import STEEL, by_paris, changed, flawed, tension
from sample_results import said

TOE = [[0, -200], [20, -200], [20, -20], [30, -10], [80, -10], [80, 10], [30, 10], [20, 20], [20, 200], [0, 200]]
WELD = {"type": "outline", "state": "plane-strain", "symmetric": False, "points": TOE, "direction": [-1, 0]}
GROOVE = {"type": "outline", "state": "plane-strain", "points": [[4, 0], [0, 2], [0, 100], [30, 100], [30, 0]]}
EMBEDDED = {"type": "embedded-crack-plate", "thickness": 40}
SOFT = STEEL | {"yield_strength": 300, "ultimate_strength": 400}


@pytest.mark.slow
@pytest.mark.parametrize(
    "part",
    [WELD | {"mouth": [20, 20]}, WELD | {"mouth": [20, 20.02]}, GROOVE | {"mouth": [4, 0]}],
    ids=["at a toe", "beside a toe", "in a sharp groove"],
)
def test_k_of_a_shallow_flaw_at_a_sharp_corner_is_converged(part):
    case = flawed(part, (0.15, 0.75, 0.16), tension(0, 60))
    default, fine = (striation.run(changed(case, "model.refinement", level)).regimes[0] for level in (1, 4))
    assert default.k_max_mpa_sqrt_m[0] == pytest.approx(fine.k_max_mpa_sqrt_m[0], rel=0.03)
    assert default.k_max_ends_mpa_sqrt_m[0] > 0.97 * fine.k_max_ends_mpa_sqrt_m[0]


@pytest.mark.parametrize("extra", [{}, {"scatter": {"load": {"std": 0.01}, "samples": 100}}], ids=["alone", "scatter"])
@pytest.mark.parametrize("regime", [{"max_stress": 230, "ratio": 0.7}, tension(161, 230)], ids=["stress", "load"])
def test_a_deep_flaw_collapses_however_its_load_is_stated(regime, extra):
    plate = {"type": "surface-crack-plate", "thickness": 20}
    result = striation.run(changed(flawed(plate, (9, 100, 15), regime, material=SOFT), "crack.shape", None) | extra)
    assert (result.cycles, result.stop) == (0, "collapse") and "wall beside the flaw" in said(result, "collapse")


@pytest.mark.slow
@pytest.mark.parametrize("height", [400, 40], ids=["tall", "squat"])
def test_a_flaw_that_runs_the_whole_way_is_the_through_crack(height):
    plate = {"type": "holed-plate", "width": 100, "height": height, "hole_radius": 5, "state": "plane-strain"}
    steel = STEEL | {"toughness": 40}
    through = striation.run(by_paris(plate, 2.5, 30, tension(0, 120), material=steel))
    case = flawed(plate | {"thickness": 3}, (2.5, 3, 30), tension(0, 120), shape="corner", material=steel)
    whole_way, shorter = (striation.run(changed(case, "crack.half_length", length)) for length in (3, 2.5))
    assert (whole_way.stop, whole_way.cycles) == (through.stop, pytest.approx(through.cycles, rel=0.05))
    assert shorter.cycles > whole_way.cycles


def test_life_left_of_an_embedded_flaw_falls_on_past_its_recharacterisation():
    case = changed(flawed(EMBEDDED, (3, 9, 30), tension(0, 120), shape="embedded"), "crack.centre", 10)
    found = striation.run(case | {"inspection": {"measured_length": [7, 8, 9], "required_cycles": 100}}).decisions
    for left in found.life_left[1:]:
        measured = case["crack"] | {"initial": left.length_mm, "half_length": left.half_length_mm}
        assert left.cycles == pytest.approx(striation.run(case | {"crack": measured}).cycles, rel=0.02)
    assert found.life_left[0].cycles > found.life_left[1].cycles > found.life_left[2].cycles
    assert found.largest_flaw_mm < 10, "a half-depth, as crack.initial is"
    with pytest.raises(striation.InputError, match="half-depth of an embedded flaw"):
        striation.run(case | {"inspection": {"measured_length": 12}})


def test_a_wall_that_is_free_to_bend_under_thermal_shock_says_so():
    shock = {"type": "convection", "edges": "left", "temperature": [300, 100, 100], "film_coefficient": 5000}
    regime = {"load": [shock], "time": [0, 10, 600], "periodic": False}
    case = flawed({"type": "surface-crack-plate", "thickness": 40}, (3, 9, 10), regime)
    free, held = striation.run(case), striation.run(changed(case, "geometry.restrained", True))
    assert "geometry.restrained" in said(free, "free-to-bend") and "free-to-bend" not in held.warning_codes
    assert free.cycles > 5 * held.cycles


@pytest.mark.parametrize("half_length", [6, 11, 18, 30, 47])
def test_a_flaw_does_not_linger_before_the_far_face(half_length):
    case = flawed({"type": "surface-crack-plate", "thickness": 20}, (5, half_length, 20), tension(0, 10))
    through, nearly = striation.run(case), striation.run(changed(case, "crack.final", 19.5))
    assert (through.stop, through.cycles) == ("through-wall", pytest.approx(nearly.cycles, rel=0.015))


@pytest.mark.slow
def test_the_search_for_a_site_finds_the_plain_wall_that_collapses_beside_a_toe_that_does_not():
    part = {key: value for key, value in WELD.items() if key != "direction"} | {"thickness": 100}
    case = flawed(part, (2, 30, 8), tension(0, 327), material=SOFT)
    plain = striation.run(changed(case, "geometry.mouth", [20, 120]))
    assert plain.stop == "collapse" and striation.run(case).cycles <= 1.05 * plain.cycles


def test_a_measured_embedded_flaw_is_taken_where_growth_has_moved_it():
    case = changed(flawed(EMBEDDED, (1.5, 3, 16), tension(0, 120), shape="embedded"), "crack.centre", 12)
    case = changed(case, "material.toughness", 15.5)
    result = striation.run(case | {"inspection": {"measured_length": 7, "measured_half_length": 10}})
    tips = result.growth.dimensions_mm
    moved = np.interp(7, result.growth.length_mm, np.add(tips["near_tip"], tips["far_tip"]) / 2)
    measured = changed(changed(case, "crack.initial", 7), "crack.half_length", 10)
    lives = [striation.run(changed(measured, "crack.centre", centre)).cycles for centre in (12, float(moved))]
    assert lives[1] < lives[0] and result.decisions.life_left[0].cycles == pytest.approx(lives[1], rel=0.01)
