import numpy as np
import pytest
import rainflow
from hypothesis import given
from hypothesis import strategies as st

from striation.kinetics.cycles.groups import CycleGroups
from striation.kinetics.cycles.records import RecordCycles, cycle_instants, kind_counts


@given(st.lists(st.integers(-9, 9), min_size=2, max_size=60))
def test_the_cycles_are_the_rainflow_librarys(values):
    course = np.array(values, dtype=float)
    peaks, valleys = cycle_instants(course)
    block = [*np.roll(course, -course.argmax()), course.max(), course.max()]
    theirs = sum(count * size**2 * (20 + mean) for size, mean, count, *_ in rainflow.extract_cycles(block))
    assert (course[peaks] - course[valleys]) ** 2 @ (20 + (course[peaks] + course[valleys]) / 2) == pytest.approx(
        theirs
    )


@pytest.fixture(scope="module")
def cycles():
    rng = np.random.default_rng(0)
    return RecordCycles.of(rng.normal(0, 3, 40_000) + np.repeat(rng.uniform(-15, 25, 200), 200))


@pytest.mark.parametrize("threshold", [0, 6, 12])
def test_kinds_keep_the_sum_of_a_law(cycles, threshold):
    def rate(high, low):
        size = np.sqrt(np.maximum(high, 0) * (np.maximum(high, 0) - np.maximum(low, 0)))
        return size**3 * (size > threshold)

    high, low, _ = cycles.kinds
    assert kind_counts(40_000) @ rate(high, low) == pytest.approx(rate(cycles.high, cycles.low).sum(), rel=0.02)


def test_a_few_solved_cycles_stand_for_all_and_know_their_error(cycles):
    def strain(high, low):
        return (np.maximum(high, 0) - np.maximum(low, 0) + 0.25 * (np.minimum(high, 0) - np.minimum(low, 0))) ** 1.5

    groups, (high, low, _) = CycleGroups(cycles, by_mean=False), cycles.kinds
    solved = strain(cycles.high[groups.members], cycles.low[groups.members])
    ours, every = (kind_counts(40_000) @ strains**2 for strains in (groups.of_kinds(solved), strain(high, low)))
    assert len(solved) < 25 and ours == pytest.approx(every, rel=0.03) and 0 < groups.error(solved) < 0.05
