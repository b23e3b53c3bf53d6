import numpy as np
import pytest
from scipy.optimize import brentq

from sample_bodies import STEEL
from striation.materials.cyclic import CyclicCurve
from striation.materials.strain_life import CoffinMansonBasquin


@pytest.mark.parametrize("exponent", [0.05, 0.15, 0.3])
def test_ramberg_osgood_polyline_follows_the_formula(exponent):
    curve = CyclicCurve.from_ramberg_osgood(STEEL, 900, exponent)
    plastic = np.geomspace(1e-4, 0.3, 200)
    stress = 900 * plastic**exponent
    assert curve.stress_at(plastic + stress / (3 * STEEL.shear_modulus)) == pytest.approx(stress, rel=0.007)


def test_the_last_slope_continues(rotor_steel):
    curve = rotor_steel.cyclic_curve
    stress = curve.stress_at(curve.intensity_of(np.array([0.05524 + 0.01381])))
    assert stress == pytest.approx(425.6 + (425.6 - 413.4))


def test_a_rounding_dip_is_bridged_and_a_real_one_refused():
    strain = np.array([0.001, 0.002, 0.003, 0.004])
    assert np.all(np.diff(CyclicCurve.from_table(STEEL, strain, np.array([200, 250, 259, 270.0])).slopes) < 0)
    with pytest.raises(ValueError, match="steepens again after 251"):
        CyclicCurve.from_table(STEEL, strain, np.array([200, 250, 251, 300.0]))


def test_life_table_is_linear_in_temperature_then_log_log(rotor_steel):
    curve = rotor_steel.strain_life.curve(535)
    low, high = 0.3 * 1500 + 0.7 * 900, 0.3 * 0.9 + 0.7 * 0.8
    amplitudes = np.array([0.0032, np.sqrt(0.0032 * 0.09), 0.09, 0.09**2 / 0.0032])
    assert 1 / curve.damage_per_cycle(amplitudes) == pytest.approx([low, np.sqrt(low * high), high, high**2 / low])
    assert curve.damage_per_cycle(np.array([0.0, 0.000674])).tolist() == [0, 0]


def test_quadratic_option_is_the_parabola_through_the_nearest_three(rotor_steel):
    parabola = np.polyfit(np.log([0.0018, 0.0032, 0.09]), np.log([2000, 900, 0.8]), 2)
    damage = rotor_steel.strain_life.curve(550, quadratic=True).damage_per_cycle(np.array([0.01]))
    assert 1 / damage == pytest.approx(np.exp(np.polyval(parabola, np.log(0.01))), rel=1e-3)


@pytest.mark.parametrize("amplitude", [0.001, 0.003, 0.02, 0.2])
def test_coffin_manson_basquin_against_root_finding(amplitude):
    def excess(log_reversals):
        reversals = np.exp(log_reversals)
        return 2.6 / 3 * 950 / 200_000 * reversals**-0.09 + 0.7 * reversals**-0.66 - amplitude

    damage = CoffinMansonBasquin(STEEL, 950, -0.09, 0.7, -0.66).curve(20).damage_per_cycle(np.array([amplitude]))
    assert 1 / damage == pytest.approx(np.exp(brentq(excess, -5, 40)) / 2, rel=1e-3)


def test_neuber_keeps_the_product_of_stress_and_strain(rotor_steel):
    curve, elastic = rotor_steel.cyclic_curve, np.r_[0, np.geomspace(1e-5, 0.1, 60)]
    strain = curve.neuber(elastic)
    assert strain * curve.stress_at(strain) == pytest.approx(3 * rotor_steel.elasticity.shear_modulus * elastic**2)
