"""Whole runs against the papers and a separate implementation's figures."""

import numpy as np
import pytest

import striation
from sample_results import doubts, tip_amplitudes
from striation.benchmarks.cases import CYLINDER, rotor_steel_case


def test_published_cylinder():
    result = striation.run(rotor_steel_case(CYLINDER, tip="published"))
    assert tip_amplitudes(result) == pytest.approx([1.556, 2.327, 3.388, 4.184, 5.384], rel=0.06)
    assert result.cycles == pytest.approx(9080, rel=0.10)
    assert "published-tip" in result.warning_codes


@pytest.mark.slow
def test_converged_cylinder():
    result = striation.run(rotor_steel_case(CYLINDER))
    assert tip_amplitudes(result) == pytest.approx([1.05, 1.80, 3.06, 4.11, 5.69], rel=0.05)
    assert result.cycles == pytest.approx(6900, rel=0.12)
    assert (result.stop, result.regimes[0].x_mm[:2], result.growth.length_mm[:2]) == (
        "final-length",
        [0.05, 0.15],
        [20, 20.1],
    )


@pytest.mark.parametrize(("state", "cycles"), [("plane-strain", 14206), ("plane-stress", 1632)])
def test_stepping_alone_gives_the_printed_lives(printed, state, cycles):
    table = {"file": str(printed / f"double-edge-{state}-amplitude.csv"), "unit": "%"}
    regime = {"temperature": 540, "strain_table": table}
    result = striation.run(
        {"crack": {"initial": 4, "final": 12.1}, "material": {"name": "25Kh1M1F"}, "regime": [regime]}
    )
    assert result.cycles == pytest.approx(cycles, rel=0.04)
    assert doubts(result) == []


@pytest.mark.slow
def test_scaling_the_part_and_the_segment_together_keeps_the_life(cylinder):
    scaled = cylinder | {
        "geometry": {"type": "solid-cylinder", "radius": "1 m", "height": "240 cm"},
        "crack": {"initial": 200, "final": 220, "lengths": [200, 220]},
        "model": {"segment": 1},
    }
    assert striation.run(scaled).cycles == pytest.approx(striation.run(cylinder).cycles, rel=2e-3)


@pytest.mark.slow
def test_neuber_equals_the_full_solve_while_elastic(cylinder):
    cylinder["regime"][0] |= {"max_stress": 5, "ratio": 0}
    full, quick = striation.run(cylinder), striation.run(cylinder | {"model": {"method": "neuber"}})
    assert np.array(quick.regimes[0].strain_amplitude) == pytest.approx(
        np.array(full.regimes[0].strain_amplitude), rel=1e-4
    )
    assert "neuber-estimate" in quick.warning_codes


@pytest.mark.slow
def test_a_tensile_mean_shortens_the_life(cylinder):
    cylinder["regime"][0] |= {"max_stress": 130, "ratio": 0.5}
    plain, swt = (striation.run(cylinder | {"model": {"mean_stress": rule}}).cycles for rule in ("none", "swt"))
    assert 0.3 * plain < swt < 0.97 * plain
    with pytest.raises(striation.InputError, match="needs Coffin-Manson-Basquin"):
        striation.load_case(cylinder | {"model": {"mean_stress": "morrow"}})
