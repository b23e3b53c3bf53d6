"""Sampling in crack length, counting, heat and scatter, each against a value found another way."""

import re

import numpy as np
import pytest
from scipy.integrate import quad

import striation
from sample_cases import (
    NARROW_PLATE,
    PARIS,
    SHEET,
    STEEL,
    TUBE,
    by_paris,
    tension,
)
from sample_results import said
from striation.benchmarks.audit.variants import counted


def test_a_k_table_with_a_jump_keeps_its_shape(tmp_path):
    (tmp_path / "k.csv").write_text("length,k_max\n2,8\n5.9,13.7\n6.1,15.5\n12,21\n25,30")
    regime = {"k_table": {"file": str(tmp_path / "k.csv"), "unit": "MPa*sqrt(m)"}, "ratio": 0}
    lengths = np.linspace(2, 25, 100_001)
    straight = np.trapezoid(1e8 / np.interp(lengths, [2, 5.9, 6.1, 12, 25], [8, 13.7, 15.5, 21, 30]) ** 3, lengths)
    assert 0.85 * straight < striation.run(by_paris(None, 2, 25, regime)).cycles < straight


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
    cylinder |= {"crack": {"initial": 20, "final": 20.5, "lengths": [20, 20.5]}, "model": {"tip": "published"}}
    history = {"history": {"file": str(tmp_path / "history.txt")}, "temperature": 535, "per_year": 1}
    regimes = [tension(high, low, temperature=535, per_year=count) for high, low, count in counted(stress)]
    lives = [striation.run(cylinder | {"regime": own}).years for own in ([history], regimes)]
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
    lives = [striation.run(cylinder | {"regime": own, "model": model}).years for own in (inside, apart)]
    assert lives[0] == pytest.approx(lives[1], rel=0.05)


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
    assert float(warning.partition("about ")[2].split()[0]) == pytest.approx(paired.cycles, rel=0.25)


def test_a_periodic_cycle_is_the_same_from_any_phase():
    def sloshing(first, second, **keys):
        fluid = {"type": "convection", "edges": "inner", "temperature": [first, second, second, first, first]}
        return by_paris(TUBE, 4, 5, {"time": [0, 1, 30, 31, 60], "load": [fluid | {"film_coefficient": 5000}], **keys})

    lives = [striation.run(sloshing(*order, periodic=True)).cycles for order in ((300, 150), (150, 300))]
    assert lives == pytest.approx([25_400] * 2, rel=0.03)  # by stepping through 25 periods
    assert "heat-not-periodic" in striation.run(sloshing(150, 300)).warning_codes
    assert "heat-not-periodic" not in striation.run(sloshing(150, 300, periodic=False)).warning_codes
    unclosed = sloshing(150, 300)
    unclosed["regime"][0]["load"][0]["temperature"][3:] = [300, 300]
    stopped = striation.run(unclosed)
    assert "heat-not-periodic" in stopped.warning_codes and stopped.stop == "arrest"


def test_both_ways_of_stating_a_temperature_agree():
    def clad(regime, **model):
        case = by_paris(TUBE, 2, 3, {"max_stress": 80, "ratio": 0, **regime}, **model)
        return striation.run(case | {"region": [{"material": STEEL | {"expansion": 1.7e-5}, "x_max": 206}]})

    ways = [{"temperature": 290}, {"load": [{"type": "temperature", "temperature": 290}]}]
    plain = striation.run(by_paris(TUBE, 2, 3, {"max_stress": 80, "ratio": 0})).cycles
    assert [clad(way, stress_free_temperature=290).cycles for way in ways] == pytest.approx([plain] * 2, rel=0.005)
    pressed = [clad(way, stress_free_temperature=265).cycles for way in ways]
    assert pressed[0] == pytest.approx(pressed[1], rel=0.005) and pressed[0] > 2 * plain
    assert all("stress-free-temperature" in clad(way).warning_codes for way in ways)


def test_scatter_leaves_the_residual_stress():
    regime = {"max_stress": 150, "ratio": 0, "load": [{"type": "residual", "x": [0, 50], "stress": [-100, -100]}]}
    result = striation.run(
        by_paris(NARROW_PLATE, 2, 10, regime) | {"scatter": {"load": {"distribution": "normal", "std": 0.1}}}
    )
    tenth = next(row.cycles for row in result.scatter.percentiles if row.probability == 0.1)
    assert tenth == pytest.approx(result.cycles * (50 / (150 * 1.12816 - 100)) ** 3, rel=0.04)


def test_inspection_states_its_shape_and_takes_a_measured_one():
    case = by_paris({"type": "surface-crack-plate", "thickness": 50}, 1, 35, {"max_stress": 150, "ratio": 0})
    case["crack"]["half_length"] = 5
    assumed = striation.run(case | {"inspection": {"measured_length": 10}})
    assert 10 < assumed.decisions.life_left[0].half_length_mm < 14 and "assumed-shape" in assumed.warning_codes
    (left,) = striation.run(
        case | {"inspection": {"measured_length": 10, "measured_half_length": 50}}
    ).decisions.life_left
    direct = striation.run(case | {"crack": {"initial": 10, "final": 35, "half_length": 50}})
    assert (left.cycles, left.half_length_mm, left.stop) == (direct.cycles, 50, direct.stop)


def test_likely_slips_warn():
    def pressed(edges, end_stress):
        loads = [{"type": "pressure", "edges": edges, "pressure": [0, 20]}, *tension(0, end_stress)["load"]]
        return striation.run(by_paris(TUBE, 2, 3, {"load": loads}))

    dry, wet = pressed(["inner"], 35.6), pressed(["inner", "crack"], 100)
    assert "dry-crack-faces" in dry.warning_codes and wet.warnings == []
    hoop = float(said(dry, "other-plane").partition("hoop stress has a range of about ")[2].split()[0])
    assert hoop == pytest.approx(quad(lambda r: 20 / 0.5625 * (1 + (250 / r) ** 2), 200, 203)[0] / 3, rel=0.01)


def test_an_arrest_says_why_and_by_how_much():
    material = STEEL | {"paris": PARIS | {"threshold": 1.25 * 100 * np.sqrt(np.pi * 0.002)}}
    stopped = striation.run(by_paris(SHEET, 2, 10, {"max_stress": 100, "ratio": 0}, material=material))
    arrest = said(stopped, "arrest")
    assert "7.93 MPa·√m, is within the law's threshold" in arrest and "loads 25." in arrest
    regime = {"max_stress": 100, "ratio": 0, "load": [{"type": "residual", "x": [0, 50], "stress": [-150, -150]}]}
    arrest = said(striation.run(by_paris(NARROW_PLATE, 2, 10, regime)), "arrest")
    assert "faces stay closed" in arrest and "loads 50." in arrest


def test_a_fronts_extrapolation_is_given_whole():
    table = {"curve": [{"ratio": 0, "delta_k": [5, 10], "rate": [1.25e-9, 1e-8]}], "rate_unit": "m/cycle"}
    material = STEEL | {"rate_table": table | {"k_unit": PARIS["k_unit"]}}
    result = striation.run(
        by_paris(SHEET, 1, 100, {"max_stress": 100, "ratio": 0}, material=material, method="rate-table")
    )
    assert re.search(r"ΔK from 10\S* to 56", said(result, "law-extrapolated"))


@pytest.mark.parametrize("state", ["plane-stress", "plane-strain"])
def test_a_flat_curve_under_its_stated_strengths_ends_as_collapse(state):
    geometry = {"type": "centre-crack-plate", "width": 40, "height": 120, "state": state}
    material = {"name": "S355", "cyclic_curve": {"strain": [0.001, 0.002, 0.05], "stress": [211.6] * 3}}
    case = {"geometry": geometry, "crack": {"initial": 5, "final": 12, "lengths": [5]}, "material": material}
    result = striation.run(case | {"regime": [{"max_stress": 140, "ratio": 0}], "model": {"segment": 0.2}})
    limit = 20 * (1 - 140 / 211.6 / (1 if state == "plane-stress" else 2 / np.sqrt(3)))
    assert result.stop == "collapse" and 0.8 * limit < result.growth.length_mm[-1] < limit


@pytest.mark.parametrize(
    ("mouth", "turn", "joint"), [(0, 1, 10.7), (0, -1, 10.7), (40, 1, 20), (40, -1, 20), (0, 1, 30)]
)
def test_a_region_of_the_same_steel_changes_nothing_beside_a_hole(mouth, turn, joint):
    hole = [[abs(mouth - x), y] for x, y in ((12.9, 3.3), (15.9, 5.3), (12.9, 7.3), (9.9, 5.3))][::turn]
    geometry = {"type": "outline", "state": "plane-stress", "points": [[0, 0], [40, 0], [40, 80], [0, 80]]}
    case = by_paris(geometry | {"holes": [hole], "mouth": [mouth, 0]}, 13, 13.2, {"max_stress": 60, "ratio": 0})
    divided = striation.run(case | {"region": [{"material": STEEL, "x_max": joint}]})
    assert divided.cycles == pytest.approx(striation.run(case).cycles, rel=0.01)
