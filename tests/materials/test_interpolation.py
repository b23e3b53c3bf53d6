import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from striation.materials.interpolation import interpolate


@given(
    steps=st.lists(st.tuples(st.floats(0.1, 3), st.floats(0, 100)), min_size=3, max_size=8),
    places=st.lists(st.floats(0, 1), max_size=10),
)
def test_interpolation_is_exact_for_parabolas_and_never_overshoots(steps, places):
    gaps, values = np.array(steps).T
    nodes = np.cumsum(gaps)
    points = np.interp([*places, *np.linspace(0, 1, 100)], [0, 1], nodes[[0, -1]])
    assert interpolate(nodes, nodes**2 + nodes, points) == pytest.approx(points**2 + points)
    left = np.maximum(np.searchsorted(nodes, points) - 1, 0)
    result = interpolate(nodes, values, points)
    assert np.all((result - values[left]) * (result - values[left + 1]) <= 0)
