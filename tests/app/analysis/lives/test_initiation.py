"""Lives from no crack, or from a vanishing one."""

import numpy as np
import pytest

import striation
from sample_cases import CALIBRATED, GROOVED, PARIS
from striation.benchmarks.cases import example

pytestmark = pytest.mark.slow


def notched(initial, max_stress, ratio, final=0.2, material=CALIBRATED, **model):
    geometry = {"type": "notched-plate", "width": 60, "height": 300, "state": "plane-strain", "notches": 2}
    return {
        "geometry": geometry | {"notch_depth": 5, "notch_radius": 2},
        "crack": {"initial": initial, "final": final, "lengths": [0.025, final]},
        "material": material,
        "regime": [{"max_stress": max_stress, "ratio": ratio}],
        "model": model,
    }


def test_initiation_in_a_smooth_bar_is_the_specimens_life(cylinder, rotor_steel):
    cylinder["crack"] = {"final": 0.3}
    cylinder["regime"][0]["max_stress"] = 261.44
    result = striation.run(cylinder)
    intensity = rotor_steel.elasticity.strain_intensity(np.array(0.00173), 261.44)
    assert result.initiation_cycles == pytest.approx(
        1 / rotor_steel.strain_life.curve(535).damage_per_cycle(intensity), rel=1e-3
    )
    assert result.cycles == pytest.approx(result.initiation_cycles), "the whole section is used up at once"


def test_growth_goes_on_with_the_damage_of_the_initiation(cylinder):
    cylinder["geometry"] = GROOVED
    fresh, formed = (striation.run(cylinder | {"crack": {"initial": initial, "final": 1}}) for initial in (0, 0.2))
    assert 0 < fresh.cycles - fresh.growth.cycles[2] < 0.5 * formed.cycles
    assert fresh.comparison["newman"].cycles == pytest.approx(
        fresh.growth.cycles[2] + formed.comparison["newman"].cycles
    )


def test_the_rotor_initiates_and_grows():
    case = example("rotor")
    case["crack"]["final"], case["regime"] = 0.2, case["regime"][2:]
    result = striation.run(case)
    assert 0 < result.initiation_cycles < result.cycles == pytest.approx(4 * result.years)
    assert result.regimes[0].temperature_c == pytest.approx([300, 535], abs=1)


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
