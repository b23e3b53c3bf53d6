"""Growth of flaws: against closed forms, solved cracks and single runs."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import striation
from sample_cases import GROOVED, NARROW_PLATE, PARIS, STEEL, TUBE, by_paris, changed, flawed, tension
from striation.kinetics.laws.ellipses import ellipse_k, surface_factors

pytestmark = pytest.mark.slow

PLATE = {"type": "surface-crack-plate", "thickness": 20}
PULL = {"max_stress": 100, "ratio": 0}
YIELDING = STEEL | {"yield_strength": 350, "cyclic_curve": {"strength_coefficient": 700, "hardening_exponent": 0.11}}


def life(case):
    return striation.run(case).cycles


def test_an_embedded_circle_has_the_life_of_its_closed_form():
    bar = {"type": "solid-cylinder", "radius": 200, "height": 800}
    result = striation.run(changed(flawed(bar, (1, 1, 4), shape="embedded"), "crack.centre", 120))
    rate = 1e-8 * (200 / math.sqrt(1000 * math.pi)) ** 3
    assert result.cycles == pytest.approx(2 * (1 - 0.5) / rate, rel=0.005)
    assert result.growth.dimensions_mm["half_length"][-1] == pytest.approx(4, rel=0.005)


def test_a_surface_crack_in_a_plate_has_the_life_and_shape_of_newman_and_rajus_equation():
    def slopes(a, state):
        k = 100 * np.array(surface_factors(a, state[0], 20, np.inf)) * ellipse_k(a, state[0])
        return [(k[1] / k[0]) ** 3, 1 / (1e-8 * k[0] ** 3)]

    half_length, cycles = solve_ivp(slopes, (2, 12), [10, 0], rtol=1e-8).y[:, -1]
    case = flawed(PLATE, (2, 10, 12))
    for result in map(striation.run, (case, changed(case, "crack.shape", None))):
        assert result.cycles == pytest.approx(cycles, rel=0.005)
        assert result.growth.dimensions_mm["half_length"][-1] == pytest.approx(half_length, rel=0.005)


def test_a_flaw_that_runs_the_whole_way_is_the_through_crack():
    through = by_paris(NARROW_PLATE | {"thickness": 400}, 2, 20, PULL)
    assert life(flawed(through["geometry"], (2, 200, 20))) == pytest.approx(life(through), rel=0.03)


def test_an_embedded_flaw_surfaces_and_gets_through_the_wall():
    case = changed(flawed(NARROW_PLATE, (2, 6, 50), shape="embedded"), "crack.centre", 6)
    result = striation.run(changed(case, "regime.0.max_stress", 60))
    near = np.array(result.growth.dimensions_mm["near_tip"])
    last = np.flatnonzero(near > 0)[-1]
    assert near[last] == pytest.approx(0.4 * result.growth.length_mm[last], rel=0.01) and near[-1] == 0
    assert result.stop == "through-wall" and {"flaw-reaches-surface", "through-wall"} <= set(result.warning_codes)


def test_a_history_is_its_cycles(tmp_path):
    (tmp_path / "h.csv").write_text("stress\n150\n30\n90\n0\n")
    counted = [{"max_stress": 150, "ratio": 0}, {"max_stress": 90, "ratio": 1 / 3}]
    lives = [
        life(flawed(TUBE, (2, 6, 10), *regimes))
        for regimes in ([{"history": {"file": str(tmp_path / "h.csv")}}], counted)
    ]
    assert lives[0] == pytest.approx(lives[1], rel=0.002)
    assert life(flawed(TUBE, (2, 6, 10), tension(150, 30, 90, 0))) == pytest.approx(lives[1] / 2, rel=0.002)


def test_paired_regimes_are_the_cycle_between_them():
    high, low = tension(100, 150), tension(0, 50)
    paired = life(flawed(PLATE, (2, 6, 10), high, low, pair_regimes=True))
    assert paired == pytest.approx(2 * life(flawed(PLATE, (2, 6, 10), tension(0, 150))), rel=0.002)
    assert "regimes-unpaired" in striation.run(flawed(PLATE, (2, 6, 10), high, low)).warning_codes


def test_residual_stress_acts_as_a_mean_stress():
    steel = changed(STEEL, "paris", None) | {"walker": PARIS | {"ratio_exponent": 0.5}}
    residual = {"load": [*tension(0, 100)["load"], {"type": "residual", "x": [0, 20], "stress": [100, 100]}]}
    lives = [
        life(flawed(PLATE, (2, 6, 10), regime, material=steel, method="walker"))
        for regime in (residual, tension(100, 200))
    ]
    assert lives[0] == pytest.approx(lives[1], rel=0.002)


def test_growth_constants_are_read_at_the_tips_temperature():
    steel = STEEL | {"paris": [PARIS | {"temperature": 20}, PARIS | {"temperature": 420, "coefficient": 4e-11}]}
    for case in (flawed(PLATE, (2, 6, 10), material=steel), by_paris(NARROW_PLATE, 2, 10, PULL, material=steel)):
        cold, warm = (life(changed(case, "regime.0.temperature", degrees)) for degrees in (20, 220))
        assert cold == pytest.approx(2 * warm, rel=0.002)


@pytest.mark.parametrize(("peak", "ratio"), [(220, 0), (150, -1)])
def test_a_ring_like_flaw_at_a_yielding_groove_has_about_the_anchored_life(peak, ratio):
    regime, steel = (
        {"max_stress": peak, "ratio": ratio},
        changed(YIELDING, "paris", None) | {"newman": PARIS | {"constraint": 2}},
    )
    steel |= {
        "strain_life": {
            "fatigue_strength": 950,
            "strength_exponent": -0.09,
            "fatigue_ductility": 0.7,
            "ductility_exponent": -0.65,
        }
    }
    through = by_paris(GROOVED, 0.5, 3, regime, material=steel, method="damage", anchor="newman")
    flaw = striation.run(through | {"crack": through["crack"] | {"shape": "surface", "half_length": 250}})
    assert 0.5 < flaw.cycles / life(through) < 2


def test_scatter_is_its_single_runs():
    case = flawed(TUBE, (2, 6, 25), material=STEEL | {"toughness": 30})
    result = striation.run(case | {"scatter": {"load": {"distribution": "normal", "std": 0.2}, "samples": 20_000}})
    percentiles = {row.probability: row.cycles for row in result.scatter.percentiles}
    for probability, deviations in ((0.5, 0), (0.1, 1.28155), (0.01, 2.32635)):
        single = life(changed(case, "regime.0.max_stress", 100 + 20 * deviations))
        assert percentiles[probability] == pytest.approx(single, rel=0.05)


def test_inspection_is_its_single_runs():
    case = flawed(TUBE, (2, 6, 20))
    decisions = striation.run(
        case | {"inspection": {"measured_length": 5, "required_cycles": 100_000, "safety_factor": 2}}
    ).decisions
    left = decisions.life_left[0]
    assert left.cycles == pytest.approx(life(flawed(TUBE, (5, left.half_length_mm, 20))), rel=0.005)
    largest = (decisions.largest_flaw_mm, decisions.largest_flaw_half_length_mm, 20)
    assert life(flawed(TUBE, largest)) == pytest.approx(200_000, rel=0.02)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"crack.initial": 50, "crack.final": 51}, "crack.initial: the flaw does not fit"),
        ({"crack.half_length": 700}, "crack.half_length: the flaw does not fit"),
        ({"crack.shape": "embedded", "crack.centre": 1.5}, "the nearest face"),
        ({"crack.final": 60}, "crack.final: is past the wall"),
        ({"crack.half_length": None}, "crack.half_length: is missing"),
        ({"crack.centre": 9}, "crack.centre: belongs to"),
        ({"crack.shape": "corner"}, "a corner needs"),
        ({"material.toughness": [60, 90], "material.toughness_temperatures": [50, 200]}, "covers 50 to 200 °C"),
        ({"assessment": {"curve": "api579"}}, "needs its toughness"),
    ],
)
def test_what_does_not_fit_is_refused_before_any_solve(changes, message):
    case = flawed(TUBE, (2, 6, 20))
    for key, value in changes.items():
        case = changed(case, key, value)
    with pytest.raises(striation.InputError, match=message):
        striation.load_case(case)
