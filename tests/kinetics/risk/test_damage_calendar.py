import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from striation.kinetics.risk.damage_calendar import DamageCalendar


def test_a_block_that_works_in_a_quarter_of_its_time():
    calendar = DamageCalendar.of(2, 100, np.array([0, 0.5, 0.75, 1]), np.array([0, 0, 1, 1]))
    assert [calendar.most_cycles(years) for years in (0.25, 1, 2.25)] == pytest.approx([50, 100, 150])
    assert [calendar.fewest_years(cycles) for cycles in (0, 50, 150)] == pytest.approx([0, 0.25, 2.25])


@given(st.integers(0, 10_000), st.floats(0.01, 5))
def test_the_worst_stretch_is_no_kinder_than_the_mean_and_the_two_ways_agree(seed, years):
    moments, used = (np.r_[0, np.sort(shares), 1] for shares in np.random.default_rng(seed).random((2, 9)))
    calendar = DamageCalendar.of(1, 100, moments, used)
    assert calendar.most_cycles(years) >= 100 * years * (1 - 1e-9)
    assert calendar.fewest_years(calendar.most_cycles(years)) == pytest.approx(years)
