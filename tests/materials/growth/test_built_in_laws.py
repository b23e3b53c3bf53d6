from pathlib import Path

import numpy as np
import pytest

from striation.case.building.material import load_material
from striation.case.keys.table import Origin
from striation.materials.growth.law import KCycle


def built_in_law(name, law):
    return load_material({"name": name, "generic": {}}, Origin("test", Path())).growth_laws[law]


def at_range(k_range, ratio):
    k_max = np.array(k_range) / (1 - ratio)
    return KCycle(k_max, ratio * k_max, np.array(10.0), np.array(np.nan))


@pytest.mark.parametrize(
    ("name", "ratio", "rates"),
    [
        ("BS7910-mean", 0.1, [0, 1.21e-26 * 100**8.16, 3.98e-13 * 1000**2.88]),
        ("BS7910-mean", 0.5, [0, 4.8e-18 * 100**5.1, 5.86e-13 * 1000**2.88]),
        ("BS7910-upper", 0.49, [0, 4.37e-26 * 100**8.16, 6.77e-13 * 1000**2.88]),
        ("BS7910-upper", 0.8, [0, 2.1e-17 * 100**5.1, 1.29e-12 * 1000**2.88]),
    ],
)
def test_bs_7910(name, ratio, rates):
    cycle = at_range(np.array([62, 100, 1000]) / np.sqrt(1000), ratio)
    assert built_in_law(name, "two-slope").rate(cycle) == pytest.approx(rates, rel=1e-9, abs=0)


def test_without_closure_the_generic_curve_is_hertzbergs():
    threshold = 203_000 * np.sqrt(0.25e-9)
    rates = built_in_law("Man-Ten", "generic").open_rate(threshold * np.array([0.99, 1.01, 10]), at_range(5, -1))
    assert rates == pytest.approx([0, 0.25e-6 * 1.01**3, 0.25e-3])


def test_taking_closure_out_does_not_bring_fracture_nearer():
    law = built_in_law("15Kh2MFA", "energy")
    k_max = 150 / 0.6743
    expected = 1000 * 41.4 * (k_max**4 - 11**4) / (4 * 580 * 200_000 * (173**2 - 100**2))
    assert law.open_rate(np.array(150.0), at_range(200, -1)) == pytest.approx(expected, rel=1e-3)
