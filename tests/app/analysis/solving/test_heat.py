"""How temperatures reach the solves."""

import numpy as np
import pytest

import striation
from sample_cases import STEEL, THERMAL, TUBE, by_paris, loaded
from sample_results import said

pytestmark = pytest.mark.slow


def test_free_expansion_does_no_damage(cylinder):
    heated = loaded(cylinder, {"type": "temperature", "temperature": [20, 500]}) | {"material": THERMAL}
    assert striation.run(heated).stop == "arrest"


def test_each_segment_is_read_at_its_hottest(cylinder, tmp_path):
    """With no expansion, heat only chooses the life curve."""
    (tmp_path / "heat.csv").write_text("x,0,1 h\n0,20,20\n78.9,20,400\n79,20,535\n100,20,535\n")
    cylinder |= {"material": THERMAL | {"expansion": 0}, "model": {"tip": "published"}}
    loads = [
        {"type": "tension", "stress": [100, -100], "time": [0, 3600]},
        {"type": "temperature-table", "file": str(tmp_path / "heat.csv")},
    ]
    result = striation.run(loaded(cylinder, *loads))
    hot, warm = (striation.run(cylinder | {"regime": [cylinder["regime"][0] | {"temperature": t}]}) for t in (535, 400))
    steps = [np.diff(life.growth.cycles) for life in (result, hot, warm)]
    assert (steps[0][5], steps[0][-1]) == pytest.approx((steps[1][5], steps[2][-1]), rel=0.02)
    assert "creep" in result.warning_codes and "runs at 20 °C" in said(result, "temperature-outside-data")


def test_each_regime_takes_the_cyclic_curve_of_its_temperature(cylinder, s355):
    cold, hot = s355["cyclic_curve"], {"strength_coefficient": 450, "hardening_exponent": 0.0757}
    cylinder |= {"model": {"tip": "published"}, "crack": {"initial": 20, "final": 20.1, "lengths": [20]}}
    both = [cold | {"temperature": 20}, hot | {"temperature": 535}]
    lives = [striation.run(cylinder | {"material": s355 | {"cyclic_curve": c}}).cycles for c in (both, hot, cold)]
    assert lives[0] == pytest.approx(lives[1], rel=0.01) and lives[0] != pytest.approx(lives[2], rel=0.05)


def test_a_computed_temperature_outside_the_lives_is_bad_input(cylinder):
    case = loaded(cylinder, {"type": "temperature", "edges": "outer", "temperature": [20, 700]}) | {"material": THERMAL}
    with pytest.raises(striation.InputError, match=r"regime\[1\].load: 70[01] °C is outside"):
        striation.run(case)


def test_a_periodic_cycle_is_the_same_from_any_phase():
    def sloshing(first, second, **keys):
        fluid = {"type": "convection", "edges": "inner", "temperature": [first, second, second, first, first]}
        return by_paris(TUBE, 4, 5, {"time": [0, 1, 30, 31, 60], "load": [fluid | {"film_coefficient": 5000}], **keys})

    lives = [striation.run(sloshing(*order, periodic=True)).cycles for order in ((300, 150), (150, 300))]
    assert lives == pytest.approx([25_400] * 2, rel=0.03)  # by stepping through 25 periods
    assert "heat-not-periodic" in striation.run(sloshing(150, 300)).warning_codes
    assert "heat-not-periodic" not in striation.run(sloshing(150, 300, periodic=False)).warning_codes
    unclosed = sloshing(150, 300)
    unclosed["regime"][0]["load"][0]["temperature"][3:] = [300, 300]
    stopped = striation.run(unclosed)
    assert "heat-not-periodic" in stopped.warning_codes and stopped.stop == "arrest"


def test_both_ways_of_stating_a_temperature_agree():
    def clad(regime, **model):
        case = by_paris(TUBE, 2, 3, {"max_stress": 80, "ratio": 0, **regime}, **model)
        return striation.run(case | {"region": [{"material": STEEL | {"expansion": 1.7e-5}, "x_max": 206}]})

    ways = [{"temperature": 290}, {"load": [{"type": "temperature", "temperature": 290}]}]
    plain = striation.run(by_paris(TUBE, 2, 3, {"max_stress": 80, "ratio": 0})).cycles
    assert [clad(way, stress_free_temperature=290).cycles for way in ways] == pytest.approx([plain] * 2, rel=0.005)
    pressed = [clad(way, stress_free_temperature=265).cycles for way in ways]
    assert pressed[0] == pytest.approx(pressed[1], rel=0.005) and pressed[0] > 2 * plain
    assert all("stress-free-temperature" in clad(way).warning_codes for way in ways)
