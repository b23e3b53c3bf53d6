import numpy as np
import pytest
import rainflow
from hypothesis import given
from hypothesis import strategies as st

from striation.kinetics.cycles.passes import paired_cycles, pass_cycles


@given(st.lists(st.lists(st.integers(-9, 9), min_size=9, max_size=9), min_size=1, max_size=4))
def test_each_row_has_the_cycles_that_the_rainflow_library_finds(rows):
    peaks, valleys = pass_cycles(np.array(rows, dtype=float))
    for row, high, low in zip(rows, peaks.T, valleys.T, strict=True):
        block = [*np.roll(row, -np.argmax(row)), max(row), max(row)]
        cycles = list(rainflow.extract_cycles(block))
        assert np.sum((high - low) ** 3) == pytest.approx(sum(count * size**3 for size, _, count, *_ in cycles))
        assert (high[0], low[0]) == (max(row), min(row))


def test_the_highest_peaks_pair_with_the_lowest_valleys():
    up, down, shares = paired_cycles(np.array([1.0, 3]), np.array([[10.0], [5]]), np.array([[0.0], [-8]]))
    assert [(a, b, n) for a, b, n in zip(up.flat, down.flat, shares.flat, strict=True) if n] == [
        (0, 1, 1),
        (1, 1, 2),
        (1, 0, 1),
    ]
