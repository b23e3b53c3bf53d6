"""The anchored rate and its stepping, on tables with closed forms."""

from dataclasses import dataclass, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sample_models import FormulaCrack
from striation.kinetics.anchored.tips import TipCycles
from striation.kinetics.anchored.uncracked import UncrackedDamage, UncrackedRegime
from striation.kinetics.damage.strain_table import StrainTable
from striation.kinetics.engine.growth import grow
from striation.kinetics.engine.limits import Limits
from striation.kinetics.engine.model import Cracks, GrowthRate
from striation.kinetics.layers import Layers
from striation.materials.growth.law import KCycle
from striation.materials.growth.power_laws import Paris, Walker
from striation.materials.strain_life import LifeCurve

LIVES = Layers((LifeCurve(np.array([1e-3, 1e-2]), np.array([1e7, 1e2]), (0, 1)),))
OPEN_AT_ZERO = 1 - 0.345 * np.cos(np.radians(27)) ** 0.5  # Newman's, for a constraint of 2


@dataclass(frozen=True, eq=False, kw_only=True)
class AnchoredFormula(FormulaCrack):
    gain: float
    yielding: float
    uncracked: UncrackedDamage | None
    law: Paris

    first_crack, marks = 0.1, (0.1,)

    def spectrum(self, cracks):
        spectrum = super().spectrum(cracks)
        k = spectrum.k.k_max
        return replace(spectrum, tips=TipCycles(spectrum.k, self.gain * k, np.full((*k.shape, 2), self.yielding)))

    def uncracked_damage(self, cracks):
        if self.uncracked is None:
            return None
        lengths = cracks.sizes[:, 0]
        return np.pad(self.uncracked.damage(lengths, self.uncracked.amplitudes(lengths)).T, ((0, 0), (0, 1)))

    def grow(self, initial, final):
        return grow(
            GrowthRate(self, Layers((self.law,))), Limits(final), Cracks.of(np.full((1, 1), initial * 1.0))
        ).life()


def crack(gain=1.0, yielding=0.0, threshold=0.0, amplitudes=None):
    """K = 10·√l at R = 0, under dl/dN = 1e-8·ΔK³. The amplitudes are at depths of 0, 1 and 10."""
    strains = amplitudes and StrainTable(np.zeros(1), np.array([0.0, 1, 10]), np.array([amplitudes]))
    return AnchoredFormula(
        lambda sizes: 0.1 * np.sqrt(sizes),
        gain=gain,
        yielding=yielding,
        uncracked=strains and UncrackedDamage([UncrackedRegime(strains, LIVES, np.ones(1))], 0.1),
        law=Paris(coefficient=1e-8, exponent=3, threshold=threshold),
    )


@pytest.mark.parametrize(
    ("gain", "yielding", "k_factor"),
    [(1.03, 0, 1), (0.6, 0.01, 1), (1.1, 0.02, 1.1), (1.5, 0.6, 1.5 / OPEN_AT_ZERO), (0.5, 0.6, 0.5 / OPEN_AT_ZERO)],
)
def test_the_life_is_the_integral_of_the_law(gain, yielding, k_factor):
    life = crack(gain, yielding).grow(1, 9)
    assert life.cycles[-1] == pytest.approx(2e5 * (1 - 1 / 3) / k_factor**3, rel=1e-6)


@pytest.mark.parametrize(("length", "squeezed"), [(0.05, 0.0), (5.0, 0.9)])
def test_losing_the_wake_never_slows_a_crack_at_a_high_ratio(length, squeezed):
    law = Walker(coefficient=1e-8, exponent=3, ratio_exponent=0.5, threshold=6)
    cycle = KCycle(np.array([[30.0]]), np.array([[27.0]]), np.array([length]), np.full((1, 1), np.nan))
    rates = TipCycles(cycle, np.array([[3.0]]), np.array([[[squeezed, 0.0]]])).rates(law)
    assert rates[1] > 0 and rates.sum() == pytest.approx(1e-8 * 90**1.5)


def test_a_crack_under_the_threshold_waits_for_the_material_to_wear_out():
    assert crack(threshold=11).grow(1, 9).stop == "arrest"
    assert crack(threshold=11, amplitudes=[9e-4] * 3).grow(1, 9).stop == "arrest"
    assert crack(threshold=11, amplitudes=[1e-3] * 3).grow(1, 9).cycles[-1] == pytest.approx(1e7)


@given(
    surface=st.floats(1.5e-3, 6e-3),
    deeper=st.tuples(st.floats(0.2, 1), st.floats(0.2, 1)),
    gain=st.floats(0.6, 1.5),
    yielding=st.sampled_from([0, 0.1, 0.5]),
    threshold=st.sampled_from([0, 8, 14]),
)
def test_a_larger_flaw_never_lasts_longer_and_a_vanishing_one_is_no_flaw(surface, deeper, gain, yielding, threshold):
    amplitudes = [surface, surface * max(deeper), surface * min(deeper)]
    part = crack(gain, yielding, threshold, amplitudes)
    grown = [part.grow(flaw, 9) for flaw in (0, 1e-9, 1e-3, 0.03, 0.1, 0.4, 2)]
    lives = np.array([1e30 if life.stop == "arrest" else life.cycles[-1] for life in grown])
    assert np.all(lives[1:] <= lives[:-1] * 1.005) and lives[1] == pytest.approx(lives[0])
    assert grown[0].cycles[1] == pytest.approx(1e7 * (amplitudes[0] / 1e-3) ** -5)


@pytest.mark.parametrize(
    "part",
    [(1, 0, 8, [1.8677e-3, 4.425e-4, 4.246e-4]), (0.72496, 0.5, 14, [4.1171e-3, 2.05855e-3, 8.2342e-4])],
)
def test_nor_does_one_past_the_first_crack_that_starts_under_the_threshold(part):
    smaller, larger = (crack(*part).grow(flaw, 9) for flaw in (0.1, 0.4))
    assert larger.stop == smaller.stop and larger.cycles[-1] <= smaller.cycles[-1] * 1.005
