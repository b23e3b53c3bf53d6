import numpy as np
import pytest
import rainflow

from striation.kinetics.cycles.histories import NominalCycles
from striation.kinetics.cycles.levels import LoadLevels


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
    block = np.r_[np.roll(history, -history.argmax()), history.max()]
    size, mean, counts = np.array([cycle[:3] for cycle in rainflow.extract_cycles(block)]).T
    low, high = mean - size / 2, mean + size / 2
    exact = counts @ np.array([amplitude(load)[0] for load in zip(high, low, strict=True)]) ** 2
    assert kinds.counts @ np.ravel(levels.amplitudes(amplitude)) ** 2 == pytest.approx(exact, rel=0.03)
    assert kinds.counts.sum() == counts.sum() and len(levels.loads) < 30
    assert (kinds.max_stress[0], kinds.min_stress[0]) == pytest.approx((history.max(), history.min()))


def test_cycles_that_never_open_the_crack_do_not_hide_the_others():
    high = np.array([60.0, 58, 55, 50, 45, 40, -1, -5])
    kinds = NominalCycles(high, high - np.array([260, 250, 240, 220, 200, 180, 190, 180]), np.ones(8))
    found = np.ravel(LoadLevels(kinds, by_ratio=True).amplitudes(lambda load: np.array([max(load[0], 0) / 1e4])))
    assert found == pytest.approx(np.maximum(high, 0) / 1e4, rel=0.25, abs=1e-9)
