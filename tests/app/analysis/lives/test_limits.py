"""The assessment curve, and a toughness that depends on the temperature."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

import striation
from sample_cases import NARROW_PLATE, SHEET, STEEL, TUBE, by_paris, changed

ASSESSED = {"assessment": {"curve": "api579"}}
TOUGH = STEEL | {"toughness": 80}
BRITTLE_WHEN_COLD = STEEL | {"toughness": [40, 140, 140], "toughness_temperatures": [20, 220, 320]}


def api579(lr):
    return (1 - 0.14 * lr**2) * (0.3 + 0.7 * math.exp(-0.65 * lr**6))


def test_a_sheet_stops_at_the_curve():
    result = striation.run(by_paris(SHEET, 1, 100, {"max_stress": 480, "ratio": 0}, material=TOUGH) | ASSESSED)
    critical = 1000 * (80 * api579(0.8) / 480) ** 2 / math.pi
    assert (result.stop, result.growth.length_mm[-1]) == ("assessment", pytest.approx(critical, rel=1e-3))
    assert result.assessment.critical_length_mm == pytest.approx(critical, rel=1e-3)
    reserve = brentq(lambda f: 480 * f * math.sqrt(math.pi / 1000) / 80 - api579(0.8 * f), 1, 1.4)
    assert result.assessment.load_reserve == pytest.approx(min(reserve, 675 / 480), rel=2e-3)
    assert "not-certified" in result.warning_codes


def test_a_cold_regime_is_judged_by_its_own_toughness():
    regimes = [{"max_stress": 300, "ratio": 0, "temperature": 300}, {"max_stress": 150, "ratio": 0, "temperature": 20}]
    result = striation.run(by_paris(SHEET, 1, 100, *regimes, material=BRITTLE_WHEN_COLD))
    assert (result.stop, result.growth.length_mm[-1]) == (
        "fracture",
        pytest.approx(1000 * (40 / 150) ** 2 / math.pi, 1e-3),
    )


@pytest.mark.slow
def test_a_centre_cracked_plates_lr_is_its_net_section():
    plate = {"type": "centre-crack-plate", "width": 100, "height": 400, "state": "plane-stress"}
    result = striation.run(by_paris(plate, 5, 8, {"max_stress": 250, "ratio": 0}, material=TOUGH) | ASSESSED)

    def excess(a):
        return 250 * math.sqrt(math.pi * a / 1000 / math.cos(math.pi * a / 100)) / 80 - api579(250 / 600 / (1 - a / 50))

    assert result.stop == "final-length" and result.assessment.initial.lr == pytest.approx(250 / 600 / 0.9, rel=0.03)
    assert result.assessment.critical_length_mm == pytest.approx(brentq(excess, 5, 25), rel=0.02)


@pytest.mark.slow
@pytest.mark.parametrize("shape", [{}, {"shape": "surface", "half_length": 30}], ids=["ring", "flaw"])
def test_a_quench_is_judged_when_it_is_cold_and_its_stress_is_secondary(shape):
    quench = {"type": "convection", "edges": "inner", "temperature": [300, 120, 120], "film_coefficient": 8000}
    case = by_paris(TUBE, 4, 25, {"time": [0, 1, 900], "load": [quench]}, material=BRITTLE_WHEN_COLD) | ASSESSED
    result = striation.run(changed(case, "crack", case["crack"] | shape))
    start = result.assessment.initial
    assert start.lr == 0 and 1 < start.time_s < 200 and 120 < start.temperature_c < 250
    assert start.toughness_mpa_sqrt_m == pytest.approx(np.interp(start.temperature_c, [20, 220], [40, 140]))
    assert start.kr > result.regimes[0].k_max_mpa_sqrt_m[0] / 140


@pytest.mark.slow
@pytest.mark.parametrize("shape", [{}, {"shape": "surface", "half_length": 12}], ids=["through", "flaw"])
def test_the_worst_moment_of_a_start_lies_between_its_instants(shape):
    steel = STEEL | {"toughness": [40, 40, 200], "toughness_temperatures": [20, 200, 320]}

    def kr(stress, temperature):
        loads = [{"type": "tension", "stress": [0, stress]}, {"type": "temperature", "temperature": [20, temperature]}]
        case = by_paris(TUBE, 4, 4.2, {"load": loads}, material=steel) | ASSESSED
        return striation.run(changed(case, "crack", case["crack"] | shape)).assessment.initial.kr

    assert kr(250, 320) == pytest.approx(kr(150, 200), rel=0.015)


def test_a_crack_past_the_curve_is_told_its_critical_size():
    result = striation.run(by_paris(SHEET, 30, 100, {"max_stress": 480, "ratio": 0}, material=TOUGH) | ASSESSED)
    assert result.cycles == 0 and result.assessment.initial.length_mm == 30
    assert result.assessment.critical_length_mm == pytest.approx(1000 * (80 * api579(0.8) / 480) ** 2 / math.pi, 1e-3)


@pytest.mark.slow
def test_pairs_and_scatter_beside_an_assessment():
    regimes = [{"max_stress": 60, "ratio": -1}, {"max_stress": 120, "ratio": 0.5}]
    case = by_paris(NARROW_PLATE, 2, 4, {}, pair_regimes=True) | {"regime": regimes, "assessment": {"curve": "bs7910"}}
    result = striation.run(changed(case, "material.toughness", 60) | {"scatter": {"initial": {"std": 0.1}}})
    assert next(row.cycles for row in result.scatter.percentiles if row.probability == 0.5) == pytest.approx(
        result.cycles, rel=0.03
    )
