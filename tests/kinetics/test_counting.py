import numpy as np
import pytest

from striation.kinetics.cycles.counting import NominalCycles, closed_cycles, rainflow_cycles
from striation.kinetics.cycles.levels import LoadLevels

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


@pytest.mark.parametrize("seed", range(3))
def test_bins_and_levels_keep_the_damage_of_a_known_law(seed):
    def amplitude(load):
        tensile, compressive = max(load[0], 0) - max(load[1], 0), max(-load[1], 0) - max(-load[0], 0)
        size = (tensile + 0.15 * compressive) / 100
        return np.array([0.002 * size + 0.01 * size**2])

    rng = np.random.default_rng(seed)
    history = rng.normal(rng.uniform(-10, 60), 30, 20_000)
    kinds = NominalCycles.of_block(history)
    levels = LoadLevels(kinds)
    low, high, counts = rainflow_cycles(np.r_[np.roll(history, -history.argmax()), history.max()])
    exact = counts @ np.array([amplitude(load)[0] for load in zip(high, low, strict=True)]) ** 2
    assert kinds.counts @ np.ravel(levels.amplitudes(amplitude)) ** 2 == pytest.approx(exact, rel=0.03)
    assert kinds.counts.sum() == counts.sum() and len(levels.loads) < 30
    assert (kinds.max_stress[0], kinds.min_stress[0]) == pytest.approx((history.max(), history.min()))


def test_cycles_that_never_open_the_crack_do_not_hide_the_others():
    high = np.array([60.0, 58, 55, 50, 45, 40, -1, -5])
    kinds = NominalCycles(high, high - np.array([260, 250, 240, 220, 200, 180, 190, 180]), np.ones(8))
    found = np.ravel(LoadLevels(kinds, by_ratio=True).amplitudes(lambda load: np.array([max(load[0], 0) / 1e4])))
    assert found == pytest.approx(np.maximum(high, 0) / 1e4, rel=0.25, abs=1e-9)


@pytest.mark.parametrize("seed", range(10))
def test_a_paths_cycles_are_those_of_its_history(seed):
    path = np.random.default_rng(seed).integers(-4, 5, 30).astype(float)
    kinds, found = NominalCycles.of_block(path), path[closed_cycles(path)]
    expected = np.repeat(np.column_stack([kinds.max_stress, kinds.min_stress]), kinds.counts.astype(int), axis=0)
    assert sorted(map(tuple, found)) == sorted(map(tuple, expected)) and np.ptp(found[0]) == np.ptp(path)
