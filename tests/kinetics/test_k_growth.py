import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import ellipe

from striation.kinetics.laws.front_growth import RemoteCycles, grow_front
from striation.kinetics.laws.fronts import CONTOUR_POINTS, EmbeddedCrack, SurfaceCrack, ThroughCrack
from striation.kinetics.laws.k_table import KTable
from striation.kinetics.laws.path_growth import grow_by_law
from striation.kinetics.layers import Layers
from striation.materials.growth.energy import EnergyLaw
from striation.materials.growth.law import KCycle
from striation.materials.growth.power_laws import Paris

PARIS = Paris(coefficient=1e-8, exponent=4)
ANGLES = np.linspace(0, 2 * np.pi, CONTOUR_POINTS, endpoint=False)


def griffith(length, stress=100):
    return stress * np.sqrt(np.pi * length / 1000)


def table(lengths, k_max, share=1.0):
    return KTable(
        np.array(lengths), np.array([k_max]), np.zeros((1, len(lengths))), np.array([share]), np.array([100.0])
    )


def along_path(initial, final, law, stress=100):
    return grow_by_law(initial, final, [table([1.0, 5], griffith(np.array([1, 5]), stress))], Layers((law,)))


def as_front(initial, final, law, stress=100):
    loads = RemoteCycles(np.array([stress]), np.zeros(1), np.ones(1))
    return grow_front(ThroughCrack(initial), final, loads, Layers((law,)))


@pytest.mark.parametrize("grow", [along_path, as_front])
class TestAgainstClosedForms:
    @pytest.mark.parametrize("seed", range(3))
    def test_paris(self, grow, seed):
        initial, factor, exponent = np.random.default_rng(seed).uniform([0.05, 1.1, 2.2], [9, 50, 6])
        life, power = grow(initial, initial * factor, Paris(coefficient=1e-8, exponent=exponent)), 1 - exponent / 2
        expected = (life.lengths**power - initial**power) / power / (1e-8 * griffith(1) ** exponent)
        assert life.cycles == pytest.approx(expected, rel=1e-5, abs=0.5)
        assert (life.stop, life.lengths[-1]) == ("final-length", initial * factor)

    def test_fracture_and_arrest(self, grow):
        law = Paris(coefficient=1e-8, exponent=4, toughness=griffith(20), threshold=griffith(2))
        ends = [(life.stop, life.lengths[-1]) for life in (grow(initial, 50, law) for initial in (1, 3, 30))]
        assert ends == [("arrest", 1), ("fracture", pytest.approx(20)), ("fracture", 30)]

    def test_a_start_just_above_the_threshold(self, grow):
        law = EnergyLaw(coefficient=40, zone_stress=600, young_modulus=2e5, threshold=griffith(2), toughness=60)

        def slowness(length):
            return 1 / law.rate(KCycle(*np.array([griffith(length), 0, length, 100])))

        expected = quad(slowness, 2.0002, 40, points=[2.001, 2.01, 2.1], limit=200)[0]
        assert grow(2.0002, 40, law).cycles[-1] == pytest.approx(expected, rel=1e-3)


def test_regimes_add_their_rates():
    tables = [table([1.0, 5], griffith(np.array([1, 5]), stress), share) for stress, share in [(100, 0.9), (200, 0.1)]]
    assert grow_by_law(1, 5, tables, Layers((PARIS,))).cycles[-1] == pytest.approx(
        along_path(1, 5, PARIS).cycles[-1] / 2.5
    )


def test_a_falling_k_arrests_on_the_way():
    law = Paris(coefficient=1e-8, exponent=3, threshold=8)
    life = grow_by_law(1, 4, [table([1.0, 2, 3, 4], [12.0, 10, 8, 6])], Layers((law,)))
    assert (life.stop, life.lengths[-1]) == ("arrest", pytest.approx(3))


def test_layers_turn_linearly_through_a_transition():
    weights = Layers(("a", "b", "c"), (0.0, 10.0), 2.0).weights(np.array([-5, 0, 0.5, 5, 10, 12]))
    assert weights.T.tolist() == [[1, 0, 0], [0.5, 0.5, 0], [0.25, 0.75, 0], [0, 1, 0], [0, 0.5, 0.5], [0, 0, 1]]


def test_two_tips_advance_in_the_ratio_of_their_rates():
    laws = Layers((PARIS, Paris(coefficient=3e-8, exponent=4)), (0.0,))
    life = grow_front(ThroughCrack(2), 10, RemoteCycles(np.array([100.0]), np.zeros(1), np.ones(1)), laws)
    assert life.sizes[-1] == pytest.approx([6, 14])
    assert life.cycles[-1] == pytest.approx(along_path(2, 10, PARIS).cycles[-1] / 2)


@pytest.mark.parametrize("harmonic", [0, 1, 2, 5])
def test_k_of_a_wavy_contour(harmonic):
    wave = 1e-4 * np.cos(harmonic * ANGLES)
    k = EmbeddedCrack(1, 1, 2, 1e9).unit_k(10 * (1 + wave)) / (2 * np.sqrt(0.01 / np.pi))
    assert k - 1 == pytest.approx((1 - harmonic) / 2 * wave, abs=1e-7)


def test_k_of_an_ellipse_against_irwin():
    crack = EmbeddedCrack(8, 10, 2, 1e9)
    at_minor_axis = np.sqrt(np.pi * 0.008) / ellipe(1 - 0.8**2)
    k = crack.unit_k(crack.start)[[0, CONTOUR_POINTS // 4]]
    assert k == pytest.approx([at_minor_axis, at_minor_axis * np.sqrt(0.8)], rel=0.01)


def test_an_ellipse_grows_into_a_circle():
    life = grow_front(
        EmbeddedCrack(2, 4, 2, 1e4), 20, RemoteCycles(np.array([100.0]), np.zeros(1), np.ones(1)), Layers((PARIS,))
    )
    assert life.sizes[-1] == pytest.approx(np.full(CONTOUR_POINTS, 20), rel=0.01)


def test_surface_crack_limits():
    def factors(depth, half_length, width=np.inf):
        return SurfaceCrack(1, 1, 1e3, width).unit_k(np.array([depth, half_length])) / np.sqrt(np.pi * depth / 1000)

    assert factors(1, 1e6)[0] == pytest.approx(1.1215, rel=0.01), "an edge crack"
    assert factors(1, 1) == pytest.approx(np.array([1.04, 1.144]) * 2 / np.pi, rel=0.002), "a semicircle"
    assert factors(500, 499.99) == pytest.approx(factors(500, 500.01), rel=0.002), "the two fits meet"
    assert factors(250, 1000, 3000) / factors(250, 1000) == pytest.approx(1 / np.sqrt(np.cos(np.pi / 6)))
