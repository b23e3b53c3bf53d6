"""One rule for a load that comes once: every crack meets it before its first cycle."""

import numpy as np
import pytest

import striation
from sample_cases import NARROW_PLATE, SHEET, STEEL, THERMAL, by_paris, tension

SERVICE, PROOF = {"max_stress": 100, "ratio": 0}, {"max_stress": 250, "ratio": 0, "once": True}
BRITTLE = STEEL | {"toughness": 60}
CRITICAL = 1000 * (60 / 250) ** 2 / np.pi


def test_life_left_samples_and_the_tolerable_flaw_agree_on_what_it_breaks():
    case = by_paris(SHEET, 10, 30, SERVICE, PROOF, material=BRITTLE)
    result = striation.run(case | {"inspection": {"measured_length": [15, 25], "required_cycles": 1}})
    assert result.decisions.largest_flaw_mm == pytest.approx(CRITICAL, rel=1e-3)
    for left in result.decisions.life_left:
        sampled = striation.run(case | {"scatter": {"initial": {"mean": left.length_mm, "std": 0.001}, "samples": 100}})
        assert (left.cycles == 0) == (left.length_mm > CRITICAL)
        assert sampled.scatter.percentiles[4].cycles == pytest.approx(left.cycles, rel=2e-3)
        assert result.life_left(left.length_mm) == pytest.approx(left.cycles)


def test_it_gets_the_warnings_of_any_regime():
    cooling = {"type": "convection", "edges": "outer", "temperature": 100, "film_coefficient": 500}
    quench = {"once": True, "time": [0, 5], "initial_temperature": 300, "load": [cooling]}
    bar = {"type": "solid-cylinder", "radius": 100, "height": 240}
    codes = striation.run(by_paris(bar, 20, 22, SERVICE, quench, material=THERMAL, method="newman")).warning_codes
    assert "heat-cut-short" in codes and "heat-not-periodic" not in codes


@pytest.mark.parametrize("proof", [PROOF, tension(0, 250, once=True)], ids=["stress", "load"])
def test_it_is_solved_on_the_part_when_service_has_a_k_table(tmp_path, proof):
    (tmp_path / "k.csv").write_text("length,k_max\n3,11\n10,24\n")
    table = {"k_table": {"file": str(tmp_path / "k.csv"), "unit": "MPa*sqrt(m)"}, "ratio": 0}
    (event,) = striation.run(by_paris(NARROW_PLATE, 3, 10, table, proof, material=BRITTLE)).once
    assert event.k_max_mpa_sqrt_m == pytest.approx(1.147 * 250 * np.sqrt(np.pi * 0.003), rel=0.015)  # Tada's


def test_an_overload_that_shuts_the_crack_off_says_that_retardation_is_dropped():
    case = by_paris(SHEET, 10, 12, SERVICE, PROOF | {"max_stress": 350}, retardation="willenborg")
    result = striation.run(case)
    assert "retardation-dropped" in result.warning_codes
    assert result.cycles == pytest.approx(result.comparison["unretarded"].cycles)
