import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from striation.kinetics.cycles.pairing import Pairing


@given(st.lists(st.tuples(st.integers(1, 4), st.integers(-5, 5), st.integers(0, 6)), min_size=2, max_size=5))
def test_the_highest_peaks_pair_with_the_lowest_valleys(regimes):
    passes, valleys, ranges = np.array(regimes).T
    peaks = valleys + ranges
    tops, bottoms = np.sort(np.repeat(peaks, passes))[::-1], np.sort(np.repeat(valleys, passes))
    k = peaks[:, None] * 1.0, valleys[:, None] * 1.0
    pairing = Pairing.at_each_point(passes * 1.0, *k)
    high, low = pairing.extremes(*k)
    assert np.sum(pairing.shares * (high - low) ** 3) == pytest.approx(np.sum(np.maximum(tops - bottoms, 0) ** 3))


def test_regimes_that_lie_inside_each_other_need_no_pairs():
    assert Pairing.for_all_points(np.array([1.0, 3]), np.array([[10.0], [5]]), np.array([[0.0], [2]])) is None
