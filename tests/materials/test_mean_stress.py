import numpy as np
import pytest

import striation
from striation.materials.mean_stress import equivalent_amplitude


def test_mean_stress_rules_against_their_equations():
    material = striation.load_case(
        {
            "geometry": {"type": "solid-cylinder", "radius": 9, "height": 9},
            "crack": {"final": 1},
            "material": {"name": "S355"},
            "regime": [{"max_stress": 1, "ratio": 0}],
        }
    ).materials[0]
    curve, life, amplitude = material.cyclic_curve, material.strain_life, np.full(3, 0.001)
    extremes, stress = np.array([[500.0, 600, -10], [-500, -200, -900]]), curve.stress_at(amplitude)
    swt = equivalent_amplitude("swt", amplitude, extremes, curve, life)
    assert swt * curve.stress_at(swt) == pytest.approx(amplitude * stress * [1, 1.5, 0])
    cycles = 1 / life.curve(20).damage_per_cycle(equivalent_amplitude("morrow", amplitude, extremes, curve, life))
    elastic = (952.2 - stress * [0, 0.5, -1]) / 211_600 * (2 * cycles) ** -0.089 * 2.6 / 3
    assert elastic + 0.7371 * (2 * cycles) ** -0.664 == pytest.approx(amplitude, rel=1e-3)
