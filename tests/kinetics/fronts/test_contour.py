import numpy as np
import pytest
from scipy.special import ellipe

from striation.kinetics.fronts.contour import CONTOUR_POINTS, EmbeddedContour
from striation.kinetics.laws.ellipses import ellipse_k, surface_factors

ANGLES = np.linspace(0, 2 * np.pi, CONTOUR_POINTS, endpoint=False)


@pytest.mark.parametrize("harmonic", [0, 1, 2, 5])
def test_k_of_a_wavy_contour(harmonic):
    wave = 1e-4 * np.cos(harmonic * ANGLES)
    k = EmbeddedContour(1, 2, 1e9).unit_k(10 * (1 + wave[None]))[0] / (2 * np.sqrt(0.01 / np.pi))
    assert k - 1 == pytest.approx((1 - harmonic) / 2 * wave, abs=1e-7)


def test_k_of_an_ellipse_against_irwin():
    crack = EmbeddedContour(1.25, 2, 1e9)
    at_minor_axis = np.sqrt(np.pi * 0.008) / ellipe(1 - 0.8**2)
    k = crack.unit_k(crack.sized(np.array([8.0])))[0, [0, CONTOUR_POINTS // 4]]
    assert k == pytest.approx([at_minor_axis, at_minor_axis * np.sqrt(0.8)], rel=0.01)


def test_surface_crack_limits():
    def factors(depth, half_length, width=np.inf):
        a, c = np.array([depth, half_length], dtype=float)
        return np.array(surface_factors(a, c, 1e3, width)) * ellipse_k(a, c) / np.sqrt(np.pi * depth / 1000)

    assert factors(1, 1e6)[0] == pytest.approx(1.1215, rel=0.01), "an edge crack"
    assert factors(1, 1) == pytest.approx(np.array([1.04, 1.144]) * 2 / np.pi, rel=0.002), "a semicircle"
    assert factors(500, 499.99) == pytest.approx(factors(500, 500.01), rel=0.002), "the two fits meet"
    assert factors(250, 1000, 3000) / factors(250, 1000) == pytest.approx(1 / np.sqrt(np.cos(np.pi / 6)))
