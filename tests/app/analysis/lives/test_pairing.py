"""Cycles between regimes, against the joined cycle."""

import numpy as np
import pytest

import striation
from sample_cases import NARROW_PLATE, SHEET, by_paris, tension
from sample_results import said

pytestmark = pytest.mark.slow


def test_regimes_pair_with_each_other():
    start, stop = tension(100, 20, per_year=50), tension(100, 180, per_year=50)
    joined = striation.run(by_paris(NARROW_PLATE, 2, 10, tension(100, 20, 100, 180, per_year=50)))
    paired = striation.run(by_paris(NARROW_PLATE, 2, 10, start, stop, pair_regimes=True))
    assert paired.years == pytest.approx(joined.years) and paired.regimes[-1].damage_share == pytest.approx(1)
    unpaired = striation.run(by_paris(NARROW_PLATE, 2, 10, start, stop))
    assert f"({joined.years:.4g} years)" in said(unpaired, "regimes-unpaired")
    assert not striation.run(by_paris(NARROW_PLATE, 2, 10, start, stop, pair_regimes=False)).warnings

    rare = [{"max_stress": 180, "ratio": 0.5, "per_year": 10}, {"max_stress": 100, "ratio": 0.2, "per_year": 50}]
    cubes = 10 * 160**3 + 10 * 10**3 + 40 * 80**3
    years = 2 * (0.002**-0.5 - 0.01**-0.5) / (1e-11 * np.pi**1.5 * cubes)
    assert striation.run(by_paris(SHEET, 2, 10, *rare, pair_regimes=True)).years == pytest.approx(years, rel=1e-3)


@pytest.mark.parametrize("model", [{}, {"anchor": "rate-table"}])
def test_solved_pairs_of_different_loads_are_the_joined_cycle(model):
    geometry = {"type": "notched-plate", "width": 60, "height": 200, "state": "plane-stress", "notch_depth": 4}
    case = {
        "geometry": geometry | {"notch_radius": 2},
        "crack": {"final": 0.3, "lengths": [0.3]},
        "material": {"name": "S355"},
    }
    pull, bend = ({"type": kind, "stress": [0, peak]} for kind, peak in (("tension", 110), ("bending", -120)))
    apart = [{"load": [pull], "per_year": 5}, {"load": [bend], "per_year": 5}]
    joined = [{"load": [pull | {"stress": [110, 0]}, bend], "per_year": 5}]
    paired = striation.run(case | {"regime": apart, "model": model | {"pair_regimes": True}})
    assert paired.years == pytest.approx(striation.run(case | {"regime": joined, "model": model}).years, rel=0.01)
    warning = said(striation.run(case | {"regime": apart, "model": model}), "regimes-unpaired")
    estimate = warning.partition("about ")[2].partition(" cycles")[0]
    assert float(estimate.replace(" ", "")) == pytest.approx(paired.cycles, rel=0.25)
