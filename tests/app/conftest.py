import copy

import numpy as np
import pytest

from sample_cases import SHEET, SHEET_STEEL


@pytest.fixture
def sheet():
    """A case with no mesh, whose life is `paris_life(2)`."""
    return {
        "geometry": dict(SHEET),
        "crack": {"initial": 2, "final": 10},
        "material": copy.deepcopy(SHEET_STEEL),
        "regime": [{"max_stress": 100, "ratio": 0, "per_year": 1000}],
        "model": {"method": "paris"},
    }


@pytest.fixture
def quick(cylinder):
    return cylinder | {"model": {"tip": "published"}}


@pytest.fixture
def solid_plate(cylinder):
    geometry = {"type": "double-edge-plate", "width": 8, "height": 8, "thickness": 0.8, "state": "3d"}
    cylinder["regime"][0] |= {"max_stress": 190, "ratio": 0}
    crack = {"initial": 1.5, "final": 1.6, "lengths": [1.5]}
    return cylinder | {
        "geometry": geometry,
        "crack": crack,
        "model": {"tip": "published", "increments": 2, "depths": [0.1]},
    }


@pytest.fixture
def deep_crack():
    """Its tests share one ladder of loads."""
    return {
        "geometry": {"type": "edge-crack-plate", "width": 400, "height": 1600, "state": "plane-strain"},
        "crack": {"initial": 200, "final": 200.5, "lengths": [200]},
        "material": {"name": "S355"},
        "regime": [{"max_stress": 22 / 0.75 / (2.825 * np.sqrt(0.2 * np.pi)), "ratio": 0.25}],
    }
