"""Sampling in crack length, against values found another way."""

import numpy as np
import pytest

import striation
from sample_cases import NARROW_PLATE, STEEL, by_paris
from striation.benchmarks.cases import CYLINDER, PLATE, rotor_steel_case

pytestmark = pytest.mark.slow


def test_automatic_lengths_match_dense_ones_and_sparse_ones_warn():
    case = rotor_steel_case(CYLINDER, 0.5, tip="published")
    automatic, dense, sparse = (
        striation.run(case | {"crack": {"initial": 10, "final": 50, "lengths": lengths}})
        for lengths in (None, np.geomspace(10, 50, 30).tolist(), [10, 30, 50])
    )
    assert automatic.cycles == pytest.approx(dense.cycles, rel=0.02)
    assert sparse.cycles != pytest.approx(dense.cycles, rel=0.02)
    assert ["interpolation-error" in result.warning_codes for result in (automatic, sparse)] == [False, True]


def test_lengths_that_stop_short_are_completed(cylinder):
    cylinder["crack"]["lengths"] = [21]
    result = striation.run(cylinder | {"model": {"tip": "published"}})
    assert result.regimes[0].length_mm == [20, 21, 22]
    assert "lengths-added" in result.warning_codes


def test_two_far_apart_lengths_still_give_a_good_k():
    case = rotor_steel_case(PLATE, 0, method="newman")
    sparse = striation.run(case | {"crack": {"initial": 20, "final": 50, "lengths": [20, 50]}})
    assert sparse.cycles == pytest.approx(striation.run(case).cycles, rel=0.002)
    assert sparse.cycles == pytest.approx(10_920, rel=0.015)  # by a separate implementation, with handbook K


def test_a_narrow_band_of_residual_stress_is_found_and_breaks_the_part():
    """In a wide centre-cracked plate, a band of stress s from x₁ to x₂ gives K = 2s·√(l/π)·[asin(x/l)]."""
    geometry = {"type": "centre-crack-plate", "width": 4000, "height": 12_000, "state": "plane-stress"}
    band = {"type": "residual", "x": [20.99, 21.01, 21.99, 22.01], "stress": [0, 500, 500, 0]}
    regime = {"max_stress": 100, "ratio": 0, "load": [band]}

    def k_max(length):
        inside = np.arcsin(np.minimum(np.array([21, 22]) / length, 1))
        return np.sqrt(length / 1000) * (100 * np.sqrt(np.pi) + 1000 / np.sqrt(np.pi) * np.diff(inside)[0])

    (found,) = striation.run(by_paris(geometry, 5, 60, regime)).regimes
    far = [(k, k_max(length)) for length, k in zip(found.length_mm, found.k_max_mpa_sqrt_m, strict=True) if length > 23]
    assert [ours for ours, _ in far] == pytest.approx([exact for _, exact in far], rel=0.01)
    brittle = striation.run(by_paris(geometry, 5, 60, regime, material=STEEL | {"toughness": k_max(21.8)}))
    assert brittle.stop == "fracture" and brittle.growth.length_mm[-1] == pytest.approx(21.8, abs=0.05)


def test_listed_lengths_that_miss_a_band_warn():
    band = {"type": "residual", "x": [4, 4.5, 5.5, 6], "stress": [0, -150, -150, 0]}
    case = by_paris(NARROW_PLATE, 2, 10, {"max_stress": 150, "ratio": 0, "load": [band]})
    sparse = case | {"crack": case["crack"] | {"lengths": [2, 3, 10]}}
    result, chosen = striation.run(sparse), striation.run(case)
    assert "lengths-added" in result.warning_codes and "lengths-added" not in chosen.warning_codes
    assert result.cycles == pytest.approx(chosen.cycles, rel=0.02)
    damage = {"material": {"name": "25Kh1M1F", "temperature": 20}, "model": {"tip": "published"}}
    assert "interpolation-error" in striation.run(sparse | damage).warning_codes
