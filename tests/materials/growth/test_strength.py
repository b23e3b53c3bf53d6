"""A factor on the strength is one on K, for every law."""

from pathlib import Path

import numpy as np
import pytest

from striation.case.building.material import load_material
from striation.case.keys.table import Origin
from striation.materials.growth.law import KCycle


@pytest.mark.parametrize("name", ["15Kh2MFA", "25Kh1M1F", "S355", "2024-T3", "BS7910-mean"])
def test_far_from_fracture_a_law_for_scaled_k_keeps_its_rates(name):
    cycle = KCycle(np.array([[20.0]]), np.array([[2.0]]), np.array([5.0]), np.array([[100.0]]))
    for law in load_material({"name": name, "toughness": 200}, Origin("test", Path())).growth_laws.values():
        assert law.for_k_over(0.8).rate(cycle) == pytest.approx(law.rate(cycle), rel=0.01)
