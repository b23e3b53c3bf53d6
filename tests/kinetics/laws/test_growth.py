import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from striation.kinetics.laws.front_growth import RemoteCycles, grow_front
from striation.kinetics.laws.fronts import CONTOUR_POINTS, EmbeddedCrack, ThroughCrack
from striation.kinetics.laws.k_table import KTable
from striation.kinetics.laws.table_rates import grow_by_law
from striation.kinetics.layers import Layers
from striation.materials.growth.energy import EnergyLaw
from striation.materials.growth.law import KCycle
from striation.materials.growth.power_laws import Paris

PARIS = Paris(coefficient=1e-8, exponent=4)


def griffith(length, stress=100):
    return stress * np.sqrt(np.pi * length / 1000)


def table(lengths, k_max, share=1.0):
    return KTable(
        np.array(lengths), np.array([k_max]), np.zeros((1, len(lengths))), np.array([share]), np.array([100.0])
    )


def along_path(initial, final, law, stress=100):
    return grow_by_law(initial, final, [table([1.0, 5], griffith(np.array([1, 5]), stress))], Layers((law,)))


def as_front(initial, final, law, stress=100):
    loads = RemoteCycles(np.array([stress]), np.zeros(1), np.ones(1), *np.full((2, 1), 20.0))
    return grow_front(ThroughCrack(initial), final, loads, Layers((law,)))


@pytest.mark.parametrize("grow", [along_path, as_front])
class TestAgainstClosedForms:
    @pytest.mark.slow
    @given(initial=st.floats(0.05, 9), factor=st.floats(1.1, 50), exponent=st.floats(2.2, 6))
    def test_paris(self, grow, initial, factor, exponent):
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


def test_two_tips_advance_in_the_ratio_of_their_rates():
    laws = Layers((PARIS, Paris(coefficient=3e-8, exponent=4)), (0.0,))
    life = grow_front(
        ThroughCrack(2), 10, RemoteCycles(np.array([100.0]), np.zeros(1), np.ones(1), *np.full((2, 1), 20.0)), laws
    )
    assert life.sizes[-1] == pytest.approx([6, 14])
    assert life.cycles[-1] == pytest.approx(along_path(2, 10, PARIS).cycles[-1] / 2)


def test_an_ellipse_grows_into_a_circle():
    life = grow_front(
        EmbeddedCrack(2, 4, 2, 1e4),
        20,
        RemoteCycles(np.array([100.0]), np.zeros(1), np.ones(1), *np.full((2, 1), 20.0)),
        Layers((PARIS,)),
    )
    assert life.sizes[-1] == pytest.approx(np.full(CONTOUR_POINTS, 20), rel=0.01)
