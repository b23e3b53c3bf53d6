"""Histories and paths of loads, against their cycles taken one by one."""

import numpy as np
import pytest

import striation
from sample_cases import NARROW_PLATE, PARIS, SHEET, STEEL, by_paris, tension
from striation.benchmarks.audit.variants import counted

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(("mean", "threshold"), [(30, 5.7), (-50, 2.5), (30, 0)])
def test_a_long_history_is_the_sum_of_its_cycles(tmp_path, mean, threshold):
    stress = np.random.default_rng(3).normal(mean, 30, 6000).round(3)
    np.savetxt(tmp_path / "history.txt", stress)
    high, low, counts = np.array(counted(stress)).T
    lengths = np.geomspace(1, 10, 3001)
    k_range = np.outer(np.maximum(high, 0) - np.maximum(low, 0), np.sqrt(np.pi * lengths / 1000))
    blocks = np.trapezoid(1e8 / (counts @ (k_range**3 * (k_range > threshold))), lengths)
    material = STEEL | {"paris": PARIS | {"threshold": threshold}}
    result = striation.run(
        by_paris(SHEET, 1, 10, {"history": {"file": str(tmp_path / "history.txt")}}, material=material)
    )
    assert result.blocks == pytest.approx(blocks, rel=0.01)


@pytest.mark.parametrize("mean", [-70, 20])
def test_so_is_its_damage(cylinder, tmp_path, mean):
    stress = np.random.default_rng(4).normal(mean, 50, 60).round(1)
    np.savetxt(tmp_path / "history.txt", stress)
    cylinder |= {"crack": {"initial": 20, "final": 20.1, "lengths": [20]}, "model": {"tip": "published"}}
    history = {"history": {"file": str(tmp_path / "history.txt")}, "temperature": 535, "per_year": 1}
    regimes = [tension(high, low, temperature=535, per_year=count) for high, low, count in counted(stress)]
    lives = [striation.run(cylinder | {"regime": given}).years for given in ([history], regimes)]
    assert lives[0] == pytest.approx(lives[1], rel=0.05)


@pytest.mark.parametrize("timed", [False, True])
def test_cycles_inside_a_path_are_counted(timed):
    stress = [0, *[150, 100] * 60, 150]
    path = tension(*stress, **({"time": list(range(122))} if timed else {}))
    alone = striation.run(by_paris(NARROW_PLATE, 2, 10, tension(0, 150))).cycles
    assert striation.run(by_paris(NARROW_PLATE, 2, 10, path)).cycles == pytest.approx(alone / (1 + 60 / 27), rel=1e-3)


@pytest.mark.parametrize("model", [{}, {"anchor": "newman"}])
def test_the_damage_method_counts_them_too(cylinder, model):
    cylinder |= {
        "geometry": NARROW_PLATE | {"state": "plane-stress"},
        "crack": {"initial": 5, "final": 5.3, "lengths": [5]},
    }
    inside = [tension(0, 110, 40, 100, 20, 105, time=list(range(6)), temperature=535, per_year=1)]
    apart = [tension(*ends, temperature=535, per_year=1) for ends in ((110, 0), (100, 40), (105, 20))]
    lives = [striation.run(cylinder | {"regime": regimes, "model": model}).years for regimes in (inside, apart)]
    assert lives[0] == pytest.approx(lives[1], rel=0.05)


def test_a_history_gives_the_life_of_its_cycles_as_regimes(cylinder, tmp_path):
    kinds = [
        (110, -70, 1),
        (100, -30, 2),
        (95, 0, 3),
        (105, 20, 2),
        (70, -60, 4),
        (90, 10, 6),
        (80, -10, 5),
        (100, 35, 9),
    ]
    history = [
        110,
        -70,
        *(stress for high, low, count in kinds[1:] for stress in [110, low, *[high, low] * count, -70]),
    ]
    (tmp_path / "history.csv").write_text("Stress (MPa)\n" + "\n".join(map(str, history)))
    cylinder |= {"model": {"tip": "published"}, "crack": {"initial": 20, "final": 20.1, "lengths": [20]}}
    counted = striation.run(
        cylinder | {"regime": [{"history": {"file": str(tmp_path / "history.csv")}, "temperature": 535, "per_year": 2}]}
    )
    kinds[0] = (110, -70, 8)
    regimes = [
        {"max_stress": high, "ratio": low / high, "share": count, "temperature": 535} for high, low, count in kinds
    ]
    plain = striation.run(cylinder | {"regime": regimes})
    assert counted.cycles == pytest.approx(plain.cycles, rel=0.03)
    assert counted.comparison["newman"].cycles == pytest.approx(plain.comparison["newman"].cycles)
    assert (counted.blocks, counted.years) == pytest.approx((counted.cycles / 39, counted.cycles / 78))
