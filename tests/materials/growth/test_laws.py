import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from striation.materials.growth.closure import Closure
from striation.materials.growth.energy import EnergyLaw
from striation.materials.growth.law import KCycle
from striation.materials.growth.power_laws import Nasgro, Newman, Paris, Walker
from striation.materials.growth.rate_table import RateCurve, RateTable
from striation.materials.growth.two_stage import mixed_criterion

POWER = {"coefficient": 1e-8, "exponent": 3}
CLOSURE = Closure(2.0, None, 0.3)


def cycle(k_max, ratio, length=10.0):
    k_max = np.atleast_1d(np.asarray(k_max, float))
    return KCycle(k_max, k_max * ratio, np.array(length), np.array(100.0))


def test_paris_ignores_compression_and_stops_at_its_threshold():
    law = Paris(**POWER, threshold=5)
    assert law.rate(cycle([20, 20, 20, 8], np.array([0, -1, 0.5, 0.5]))) == pytest.approx([8e-5, 8e-5, 1e-5, 0])


def test_walker_by_hand():
    assert Walker(**POWER, ratio_exponent=0.5).rate(cycle(40, 0.75)) == pytest.approx(1e-8 * (10 / 0.25**0.5) ** 3)


def test_opening_function():
    """At α = 2 and 0.3 of the flow stress: A0 = 0.345·√cos(27°), A1 = 0.0819."""
    ratios = np.array([-5, -3, -1, 0, 0.9, 1])
    opening = CLOSURE.opening_ratio(ratios, np.array(np.nan))
    assert opening[:4] == pytest.approx(0.32566 + 0.0819 * np.array([-3, -3, -1, 0]), abs=1e-5)
    assert opening[4:] == pytest.approx([0.9, 1], abs=0.005) and np.all(opening >= ratios)


def test_nasgro_is_newman_with_a_threshold_and_a_toughness_term():
    newman = Newman(**POWER, closure=CLOSURE).rate(cycle(20, 0))
    law = Nasgro(**POWER, closure=CLOSURE, threshold=5, toughness=80, threshold_exponent=0.5, toughness_exponent=2)
    assert law.rate(cycle(20, 0)) == pytest.approx(newman * 0.75**0.5 / 0.75**2)
    # A fully open crack has the threshold of the effective range, 5·(1 − A0).
    below, above = law.rate(cycle(np.array([0.98, 1.02]) * 5 * (1 - 0.32566) / 0.05, 0.95))
    assert below == 0 < above


def test_nasgro_lowers_the_threshold_of_a_short_crack():
    terms = {"threshold_exponent": 1, "toughness_exponent": 0, "intrinsic_length": 0.03}
    law = Nasgro(**POWER, closure=CLOSURE, threshold=6, **terms)
    assert (law.rate(cycle([2.9, 3.1], 0, length=0.01)) > 0).tolist() == [False, True]


def test_a_table_of_walker_curves_is_the_walker_law():
    walker, rng = Walker(**POWER, ratio_exponent=0.6), np.random.default_rng(0)
    ranges = {0: np.array([4.0, 11, 50]), 0.3: np.array([5.0, 40]), 0.7: np.array([2.0, 9, 20])}
    table = RateTable(curves=tuple(RateCurve(r, k, walker.rate(cycle(k / (1 - r), r))) for r, k in ranges.items()))
    cycles = cycle(rng.uniform(1, 100, 500), rng.uniform(-1, 0.7, 500))
    assert table.rate(cycles) == pytest.approx(walker.rate(cycles), rel=1e-6)
    assert len(list(table.doubts(cycles))) == 1 and table.untested(cycles).any()
    assert not list(table.doubts(cycle(20, 0.2))) and not table.untested(cycle(20, 0.2)).any()


@given(ratio=st.floats(-4, 0.95))
def test_every_rate_rises_with_k_and_is_zero_for_a_closed_crack(ratio):
    k_max = np.linspace(-20, 79, 100)
    for law in [
        Paris(**POWER),
        Walker(**POWER, ratio_exponent=0.4),
        Newman(**POWER, closure=CLOSURE, threshold=2),
        Nasgro(**POWER, closure=CLOSURE, threshold=3, toughness=80, threshold_exponent=0.3, toughness_exponent=1),
        EnergyLaw(coefficient=40, zone_stress=600, young_modulus=2e5, threshold=9, toughness=80),
    ]:
        rate = law.rate(KCycle(k_max, np.where(k_max > 0, ratio * k_max, -30), np.array(5.0), np.array(np.nan)))
        assert not rate[k_max <= 0].any() and np.all(np.diff(rate) >= 0) and rate[-1] > 0


def test_mixed_criterion():
    assert mixed_criterion(100, 100, 0.4, 0.7) == pytest.approx(100 * (1 + 2 * 0.4) / 3)
    assert [mixed_criterion(100, second, 0.4, 0.7) for second in (0, -1e-9)] == pytest.approx([100, 100])
    # Pure shear: χ = 0, τ_max = τ and τ_oct = √(2/3)·τ.
    assert mixed_criterion(100, -100, 0.4, 0.7) == pytest.approx(2 * 0.7 * 100 + 0.3 * np.sqrt(2 / 3) * 100)
