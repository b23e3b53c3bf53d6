import numpy as np
import pytest

from striation.materials.interpolation import interpolate


@pytest.mark.parametrize("seed", range(10))
def test_interpolation_is_exact_for_parabolas_and_never_overshoots(seed):
    rng = np.random.default_rng(seed)
    nodes = np.cumsum(rng.uniform(0.1, 3, rng.integers(3, 9)))
    points = rng.uniform(nodes[0], nodes[-1], 100)
    assert interpolate(nodes, nodes**2 + nodes, points) == pytest.approx(points**2 + points)
    values = rng.exponential(size=len(nodes)) ** 3
    left = np.searchsorted(nodes, points) - 1
    result = interpolate(nodes, values, points)
    assert np.all((result - values[left]) * (result - values[left + 1]) <= 0)
