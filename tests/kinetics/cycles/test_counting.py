import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from striation.kinetics.cycles.counting import NominalCycles, closed_cycles, rainflow_cycles

ASTM = np.array([-2.0, 1, -3, 5, -1, 3, -4, 4, -2])


def test_the_example_of_astm_e1049():
    low, high, counts = rainflow_cycles(ASTM)
    assert {size: counts[high - low == size].sum() for size in set(high - low)} == {
        3: 0.5,
        4: 1.5,
        6: 0.5,
        8: 1,
        9: 0.5,
    }


@pytest.mark.parametrize("shift", range(4))
def test_a_repeating_block_has_whole_cycles_wherever_it_starts(shift):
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
