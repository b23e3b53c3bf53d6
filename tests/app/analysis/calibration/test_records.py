"""Records made from the closed-form integral of Paris's law in a sheet."""

import re
import tomllib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import striation
from sample_files import saved
from striation.benchmarks.cases import write_case

CASE = {
    "geometry": {"type": "infinite-sheet"},
    "crack": {"initial": 1, "final": 10},
    "material": {"young_modulus": 210_000, "poisson_ratio": 0.3, "yield_strength": 450},
    "regime": [{"max_stress": 100, "ratio": 0}],
    "model": {"method": "generic"},
}
LENGTHS = np.linspace(1, 10, 37)


def cycles_to(lengths, exponent=3.0, rate_at_ten=1e-8):
    """The rate is in m per cycle, at ΔK = 10."""
    power = 1 - exponent / 2
    return ((lengths / 1000) ** power - 0.001**power) / power / (rate_at_ten * (10 * np.sqrt(np.pi)) ** exponent)


def rows(*columns):
    return "".join(",".join(map(str, row)) + "\n" for row in zip(*columns, strict=True))


def fit(folder, text, case=CASE, **options):
    return striation.calibrate(case, record=saved(folder, text).path, **{"fit": "paris"} | options)


def run_back(found, case=CASE, **keys):
    return striation.run(case | {"material": case["material"] | found.material, "model": {"method": found.fit}} | keys)


@pytest.mark.slow
@given(exponent=st.floats(2.2, 5), noise=st.floats(0, 0.04), count=st.integers(30, 1500), seed=st.integers(0, 99))
def test_a_noisy_record_gives_its_law_and_its_life_back(tmp_path_factory, exponent, noise, count, seed):
    true = np.linspace(1, 10, count)
    read, cycles = (
        true + np.r_[0, np.random.default_rng(seed).normal(0, noise, count - 2), 0],
        cycles_to(true, exponent),
    )
    found = fit(tmp_path_factory.getbasetemp(), "length,cycles\n" + rows(read, cycles))
    assert found.material["paris"]["exponent"] == pytest.approx(exponent, rel=0.05)
    assert run_back(found).cycles == pytest.approx(cycles[-1], rel=0.003)


def test_readings_that_alternate_do_not_slow_the_law(tmp_path):
    text = "Cycle,Length (mm)\n" + rows(cycles_to(LENGTHS), LENGTHS + np.r_[0, np.resize([0.08, -0.08], 35), 0])
    paris, generic = fit(tmp_path, text), fit(tmp_path, text, fit="generic")
    constants = paris.material["paris"]
    assert constants["coefficient"] * 10 ** constants["exponent"] == pytest.approx(1e-8, rel=0.02)
    assert [run_back(found).cycles for found in (paris, generic)] == pytest.approx([776_634] * 2, rel=0.003)


@pytest.mark.parametrize(
    ("header", "columns", "per_length", "per_cycle"),
    [
        ("Specimen ID: 7\nWidth (mm),50\nTotal Cycles,Compliance Crack Length\ncount,in", None, 25.4, 1),
        ('"Cycle Count","Crack Size, a [mm]"', None, 1, 1),
        ("kilocycles,a", None, 1, 1000),
        ("N (x1000),2a (mm)", None, 0.5, 1000),
        ("# cycles in thousands, lengths in cm\nN,a", None, 10, 1000),
        ("V1,V2", ["kilocycles", "length (in)"], 25.4, 1000),
        ("", ["cycles", "a"], 1, 1),
        ("N,a left (in.)", ["cycles", "length"], 25.4, 1),
    ],
)
def test_the_machines_own_headings(tmp_path, header, columns, per_length, per_cycle):
    found = fit(tmp_path, f"{header}\n" + rows(cycles_to(LENGTHS) / per_cycle, LENGTHS / per_length), columns=columns)
    assert found.material["paris"]["coefficient"] == pytest.approx(1e-11, rel=0.002, abs=0) and not found.warnings


def test_a_small_dip_is_noise_and_a_large_one_is_refused(tmp_path):
    text = "cycles,length\n0,1.000\n1000,1.004\n2000,{}\n300000,1.85\n500000,3.2"
    assert fit(tmp_path, text.format(1.003)).material["paris"]["exponent"] == pytest.approx(3, rel=0.02)
    with pytest.raises(striation.InputError, match=r"line 4: the length is 0\.904 mm less than on line 3"):
        fit(tmp_path, text.format(0.1))


def test_a_window_leaves_out_a_slow_start(tmp_path):
    text = "length,cycles\n" + rows(LENGTHS, cycles_to(LENGTHS) + np.interp(LENGTHS, [1, 1.25], [0, 1e6]))
    assert "poor-fit" in fit(tmp_path, text).warning_codes
    found = fit(tmp_path, text, window=(6.2, 99))
    assert found.material["paris"]["coefficient"] == pytest.approx(1e-11, rel=0.002, abs=0) and not found.warnings
    with pytest.raises(striation.InputError, match=r"runs from 5.6 to 17.7"):
        fit(tmp_path, text, window=(20, 30))


def test_a_record_with_its_own_k_checks_the_cases_load(tmp_path):
    for stress, codes in ((100, []), (80, ["record-k-differs"])):
        text = "a,N,Delta K\n" + rows(LENGTHS, cycles_to(LENGTHS), stress * np.sqrt(np.pi * LENGTHS / 1000))
        assert fit(tmp_path, text).warning_codes == codes


SPEEDS = np.exp([-0.3, -0.1, 0, 0, 0.1, 0.3])


@pytest.mark.parametrize("layout", ["named", "blocks", "columns"])
def test_several_specimens_give_the_scatter_of_their_lives(tmp_path, layout):
    cycles = [cycles_to(LENGTHS) / speed for speed in SPEEDS]
    text = {
        "named": "specimen,a,N\n"
        + "".join(rows(["ABCDEL"[n]] * 37, LENGTHS, counts) for n, counts in enumerate(cycles)),
        "blocks": "".join("Specimen A\na,N\n" + rows(LENGTHS, counts) for counts in cycles),
        "columns": "a,N1,N2,N3,N4,N5,N6\n" + rows(LENGTHS, *cycles),
    }[layout]
    found, spread = fit(tmp_path, text), np.std(np.log(SPEEDS), ddof=1)
    assert [specimen.predicted_cycles / specimen.measured_cycles for specimen in found.specimens] == pytest.approx(
        SPEEDS, rel=1e-3
    )
    assert found.rate_scatter == pytest.approx(spread, rel=0.02)
    lives = {row.probability: row.cycles for row in run_back(found, scatter=found.scatter).scatter.percentiles}
    assert np.log(lives[0.9] / lives[0.1]) == pytest.approx(2 * 1.2816 * spread, rel=0.03)


def test_the_command_shows_how_to_name_columns_and_prints_tables_to_paste(command, tmp_path):
    file = saved(
        tmp_path, "".join(rows([n] * 37, cycles_to(LENGTHS) / 1000 / speed, LENGTHS) for n, speed in enumerate(SPEEDS))
    )
    write_case(CASE, tmp_path / "case.toml")
    options = ["calibrate", "case.toml", "--record", file.path, "--fit", "paris"]
    shown = re.search(r'--columns "(.*?)"', command(*options)[2])[1]
    out = command(*options, "--columns", shown.replace("cycles", "kilocycles"), "--window", 6, 17)[1]
    tables = tomllib.loads(out[out.index("[material.paris]") :])
    assert (
        tables["material"]["paris"]["exponent"] == pytest.approx(3, rel=1e-3) and tables["scatter"]["strength"]["std"]
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("geometry", "regime", "limit"),
    [
        ({"type": "centre-crack-plate", "width": 100, "height": 300}, {"max_stress": 150, "ratio": 0}, 29.17),
        (
            {"type": "compact-tension", "width": 50, "thickness": 10},
            {"load": [{"type": "force", "force": [0, 1e4]}]},
            29.22,
        ),
    ],
)
def test_readings_past_the_standards_ligament_are_left_out(tmp_path, geometry, regime, limit):
    """The limits are by ASTM E647's rules, with its own K of the compact specimen."""
    case = CASE | {
        "geometry": geometry | {"state": "plane-stress"},
        "regime": [regime],
        "crack": {"initial": 15, "final": 32},
    }
    paris = {"coefficient": 1e-11, "exponent": 3, "rate_unit": "m/cycle", "k_unit": "MPa√m"}
    growth = striation.run(
        case | {"material": case["material"] | {"paris": paris}, "model": {"method": "paris"}}
    ).growth
    found = fit(tmp_path, "a,N\n" + rows(growth.length_mm, growth.cycles), case)
    assert (
        found.specimens[0].last_length_mm == pytest.approx(limit, abs=0.25)
        and "ligament-too-small" in found.warning_codes
    )
    assert found.material["paris"]["coefficient"] == pytest.approx(1e-11, rel=0.03, abs=0)


@pytest.mark.slow
def test_a_segment_fitted_to_a_record_gives_its_life(tmp_path):
    lengths = np.linspace(20, 40, 11)
    case = {
        "geometry": {"type": "centre-crack-plate", "width": 2000, "height": 4000, "state": "plane-stress"},
        "crack": {"initial": 20, "final": 40},
        "material": {"name": "S355"},
        "regime": [{"max_stress": 80, "ratio": 0}],
    }
    cycles = cycles_to(lengths) / 0.8**3
    found = fit(tmp_path, "a,N\n" + rows(lengths, cycles), case, fit="segment")
    assert found.specimens[0].predicted_cycles == pytest.approx(np.ptp(cycles), rel=0.01)
