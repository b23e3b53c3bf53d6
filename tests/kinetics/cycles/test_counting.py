import numpy as np
import pytest
import rainflow as library
from hypothesis import given
from hypothesis import strategies as st

from striation.kinetics.cycles.counting import closed_cycles, cycle_temperatures, rainflow
from striation.kinetics.cycles.histories import NominalCycles

ASTM = np.array([-2.0, 1, -3, 5, -1, 3, -4, 4, -2])


@pytest.mark.parametrize("shift", range(4))
def test_the_example_of_astm_e1049_as_a_repeating_block_has_whole_cycles_wherever_it_starts(shift):
    kinds = NominalCycles.of_block(np.repeat(np.roll(ASTM[:-1], shift), 2))
    assert list(zip(kinds.max_stress, kinds.min_stress, kinds.counts, strict=True)) == [
        (5, -4, 1),
        (4, -3, 1),
        (3, -1, 1),
        (1, -2, 1),
    ]


def test_two_points_are_one_cycle():
    kinds = NominalCycles.of_block(np.array([0.0, 100]))
    assert (kinds.max_stress, kinds.min_stress, kinds.counts) == (100, 0, 1)


@given(st.lists(st.integers(-4, 4), min_size=2, max_size=30).filter(np.ptp))
def test_a_paths_cycles_are_those_of_its_history(levels):
    path = np.array(levels, dtype=float)
    kinds, found = NominalCycles.of_block(path), path[closed_cycles(path)]
    expected = np.repeat(np.column_stack([kinds.max_stress, kinds.min_stress]), kinds.counts.astype(int), axis=0)
    assert sorted(map(tuple, found)) == sorted(map(tuple, expected)) and np.ptp(found[0]) == np.ptp(path)


@given(st.lists(st.lists(st.integers(-3, 3), min_size=13, max_size=13), min_size=1, max_size=4))
def test_each_row_has_the_cycles_that_the_rainflow_library_finds_however_many_are_tied(rows):
    histories = np.array(rows, dtype=float)
    for row, ends in zip(histories, rainflow(histories).transpose(2, 0, 1), strict=True):
        (high, low), block = row[ends], [*np.roll(row, -np.argmax(row)), max(row), max(row)]
        expected = sum(count * size**3 for size, _, count, *_ in library.extract_cycles(block))
        assert np.sum((high - low) ** 3) == pytest.approx(expected)
        assert (high[0], low[0]) == (max(row), min(row))


def test_a_cycle_sees_the_temperatures_between_its_valleys_and_not_those_of_a_rest():
    load, temperature = np.array([[0.0, 10, 4, 6, 0, 0]]), np.array([[20.0, 100, 300, 200, 50, 900]])
    seen = cycle_temperatures(load, temperature, rainflow(load))[0][..., 0]
    assert seen.T.tolist() == [[20, 300, 100], [pytest.approx(150), 300, 200]]
