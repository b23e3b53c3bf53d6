from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from sample_models import FormulaCrack
from striation.kinetics.engine import track
from striation.kinetics.engine.growth import grow
from striation.kinetics.engine.limits import Fracture, Limit, Limits
from striation.kinetics.engine.model import Cracks, GrowthRate
from striation.kinetics.fronts.contour import CONTOUR_POINTS, EmbeddedContour, SheetCrack
from striation.kinetics.layers import Layers
from striation.materials.growth.energy import EnergyLaw
from striation.materials.growth.law import KCycle
from striation.materials.growth.power_laws import Paris

PARIS = Paris(coefficient=1e-8, exponent=4)


def griffith(length, stress=100):
    return stress * np.sqrt(np.pi * length / 1000)


def of_front(front, **more):
    return FormulaCrack(front.unit_k, shape=front, **more)


STRAIGHT, TWO_TIPS = FormulaCrack(lambda sizes: griffith(sizes, 1)), of_front(SheetCrack(one_material=False))


def life_of(model, initial, final, *laws, limits=()):
    rate, start = GrowthRate(model, Layers(laws, model.joints)), Cracks.of(model.front.sized(np.array([initial * 1.0])))
    return grow(rate, Limits(final, [Fracture(model), *limits]), start).life()


@pytest.mark.parametrize("model", [STRAIGHT, TWO_TIPS], ids=["on a lattice", "marched"])
class TestAgainstClosedForms:
    @pytest.mark.slow
    @given(initial=st.floats(0.05, 9), factor=st.floats(1.1, 50), exponent=st.floats(2.2, 6))
    def test_paris(self, model, initial, factor, exponent):
        life = life_of(model, initial, initial * factor, Paris(coefficient=1e-8, exponent=exponent))
        power = 1 - exponent / 2
        expected = (life.lengths**power - initial**power) / power / (1e-8 * griffith(1) ** exponent)
        assert life.cycles == pytest.approx(expected, rel=1e-5, abs=0.5)
        assert (life.stop, life.lengths[-1]) == ("final-length", initial * factor)

    def test_fracture_and_arrest(self, model):
        model, law = replace(model, toughness=griffith(20)), replace(PARIS, threshold=griffith(2))
        ends = [(life.stop, life.lengths[-1]) for life in (life_of(model, initial, 50, law) for initial in (1, 3, 30))]
        assert ends == [("arrest", 1), ("fracture", pytest.approx(20)), ("fracture", 30)]

    def test_a_start_just_above_the_threshold(self, model):
        law = EnergyLaw(coefficient=40, zone_stress=600, young_modulus=2e5, threshold=griffith(2), toughness=60)

        def slowness(length):
            return 1 / law.rate(KCycle(*np.array([griffith(length), 0, length, 100])))

        expected = quad(slowness, 2.0002, 40, points=[2.001, 2.01, 2.1], limit=200)[0]
        assert life_of(model, 2.0002, 40, law).cycles[-1] == pytest.approx(expected, rel=1e-3)

    def test_regimes_add_their_rates_and_share_the_life_by_them(self, model):
        life = life_of(replace(model, regimes=((100, 0, 0.9), (200, 0, 0.1))), 1, 5, PARIS)
        assert life.cycles[-1] == pytest.approx(life_of(model, 1, 5, PARIS).cycles[-1] / 2.5)
        assert life.regime_shares == pytest.approx([0.36, 0.64, 0])

    def test_paired_regimes_make_the_cycle_from_one_peak_to_the_other_valley(self, model):
        paired = replace(model, regimes=((200, 100, 0.5), (100, 0, 0.5)), paired=True)
        assert life_of(paired, 1, 5, PARIS).cycles[-1] == pytest.approx(life_of(model, 1, 5, PARIS).cycles[-1] / 8)

    def test_a_new_limit_needs_no_change_to_any_model(self, model):
        class Leak(Limit):
            stop = "through-wall"

            def utilisation(self, cracks):
                return cracks.sizes.max(axis=1) / 3

        life = life_of(model, 1, 5, PARIS, limits=[Leak()])
        assert (life.stop, life.lengths[-1]) == ("through-wall", pytest.approx(3))

    def test_a_batch_has_the_lives_of_its_cracks(self, model):
        initial, load, strength = np.array([[1.0, 2, 3], [1, 1.2, 0.9], [1.1, 1, 0.8]])
        cracks, model = Cracks.of(model.front.sized(initial), load, strength), replace(model, toughness=griffith(20))
        found = grow(GrowthRate(model, Layers((PARIS,))), Limits(50, [Fracture(model)]), cracks).lives
        expected = (1 / initial - load**2 / 20) / (1e-8 * (griffith(1) * load / strength) ** 4)
        assert found == pytest.approx(expected, rel=1e-5)


def test_a_falling_k_arrests_on_the_way():
    life = life_of(FormulaCrack(lambda sizes: 0.14 - 0.02 * sizes), 1, 4, replace(PARIS, threshold=8))
    assert (life.stop, life.lengths[-1]) == ("arrest", pytest.approx(3))


def test_two_tips_advance_in_the_ratio_of_their_rates():
    life = life_of(replace(TWO_TIPS, joints=(0.0,)), 2, 10, PARIS, Paris(coefficient=3e-8, exponent=4))
    assert life.sizes[-1] == pytest.approx([6, 14])
    assert life.cycles[-1] == pytest.approx(life_of(STRAIGHT, 2, 10, PARIS).cycles[-1] / 2)


def test_an_ellipse_grows_into_a_circle():
    life = life_of(of_front(EmbeddedContour(2, 2, 1e4)), 2, 20, PARIS)
    assert life.sizes[-1] == pytest.approx(np.full(CONTOUR_POINTS, 20), rel=0.01)


def test_a_shape_that_runs_out_of_steps_is_an_error_and_no_life(monkeypatch):
    monkeypatch.setattr(track, "MOST_STEPS", 30)
    with pytest.raises(track.UnsettledGrowthError):
        life_of(TWO_TIPS, 1, 50, PARIS)
