"""Sheets, contours and tables, where their shortcuts meet other features."""

import numpy as np
import pytest

import striation
from sample_cases import PARIS, SHEET, STEEL, by_paris, changed, flawed
from sample_results import said

PULL = {"max_stress": 200, "ratio": 0}
CONTOUR = changed(flawed({"type": "embedded-crack-plate", "thickness": 40}, (2, 4, 3), PULL), "crack.shape", None)
SOFT = STEEL | {"yield_strength": 120, "ultimate_strength": 160}


def test_retardation_does_not_lose_the_cycles_between_regimes():
    regimes = {"max_stress": 200, "ratio": 0.5}, {"max_stress": 50, "ratio": 0}
    result = striation.run(by_paris(SHEET, 2, 4, *regimes, retardation="willenborg") | {"format": 2})
    assert result.cycles == pytest.approx(2 * striation.run(by_paris(SHEET, 2, 4, PULL)).cycles)
    assert "between regimes" in said(result, "retardation-dropped")


def test_pairing_leaves_the_retardation_of_regimes_that_make_no_pairs():
    case = by_paris(SHEET, 2, 2.5, PULL | {"share": 99}, PULL | {"max_stress": 280}, retardation="willenborg")
    first, second = (striation.run(case | {"format": number}) for number in (1, 2))
    assert second.cycles == pytest.approx(first.cycles) and second.cycles > 1.1 * second.comparison["unretarded"].cycles


def test_a_region_that_misses_a_contours_plate_is_never_silent():
    case = CONTOUR | {"region": [{"x_max": -25, "material": STEEL | {"paris": PARIS | {"coefficient": 1e-10}}}]}
    assert "region[1] cannot change" in said(striation.run(case), "key-unused")
    with pytest.raises(striation.InputError, match="x counts from a face"):
        striation.run(changed(case, "region.0.x_max", -1) | {"format": 2})


def test_a_contour_that_lives_near_a_face_is_marked_unsafe():
    result = striation.run(CONTOUR | {"crack": {"initial": 13, "half_length": 20, "final": 19}})
    assert result.warning_severities[result.warning_codes.index("contour-near-face")] == "unsafe"
    assert "contour-near-face" not in striation.run(CONTOUR).warning_codes


@pytest.mark.parametrize("last", [10, 14])
def test_a_k_table_that_does_not_fall_never_falls_past_its_end(tmp_path, last):
    (tmp_path / "k.csv").write_text(f"length,k_max\n1,10\n12,{last}\n")
    regime = {"k_table": {"file": str(tmp_path / "k.csv"), "unit": "MPa*sqrt(m)"}, "ratio": 0}
    lengths = np.linspace(12, 30, 1000)
    k = last * (lengths / 12) ** (np.log(last / 10) / np.log(12))
    expected = np.trapezoid(1 / (1e-8 * k**3), lengths)
    assert striation.run(by_paris(None, 12, 30, regime)).cycles == pytest.approx(expected, rel=1e-3)


def test_a_strong_strip_does_not_save_a_sheet_from_collapse():
    strip = {"region": [{"x_min": 100, "x_max": 101, "material": STEEL}]}
    assert striation.run(by_paris(SHEET, 2, 20, PULL, material=SOFT) | strip).stop == "collapse"


@pytest.mark.parametrize(("stress", "stop"), [(380, "final-length"), (680, "collapse")])
def test_a_soft_cladding_shares_the_load_with_its_wall(stress, stop):
    case = flawed({"type": "surface-crack-plate", "thickness": 100}, (8, 16, 9), PULL | {"max_stress": stress})
    assert striation.run(case | {"region": [{"x_max": 4, "material": SOFT}]}).stop == stop
