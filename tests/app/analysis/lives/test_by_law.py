import numpy as np
import pytest

import striation
from sample_cases import by_paris, paris_life
from sample_results import said
from striation.benchmarks.cases import example


@pytest.mark.slow
def test_a_wide_meshed_plate_is_the_infinite_sheet(sheet):
    sheet["geometry"] = {"type": "centre-crack-plate", "width": 2000, "height": 2000, "state": "plane-stress"}
    assert striation.run(sheet).cycles == pytest.approx(paris_life(2), rel=0.005)


def test_own_k_table_and_a_written_one(tmp_path):
    """Newman's law on the handbook's K for a round bar, against a separate implementation."""
    (tmp_path / "k.csv").write_text("Length (mm);K max (MPa√m)\n20;30,71\n30;41,54\n40;55,35\n50;75,33\n")
    table = {"file": str(tmp_path / "k.csv"), "unit": "MPa*sqrt(m)"}
    case = {"crack": {"initial": 20, "final": 50}, "material": {"name": "25Kh1M1F"}, "model": {"method": "newman"}}
    regime = {"name": "a", "max_stress": 100, "temperature": 535}
    first = striation.run(case | {"regime": [regime | {"k_table": table, "ratio": -1}]}, out=tmp_path / "out")
    assert first.cycles == pytest.approx(12_770, rel=0.005)
    case["regime"] = [regime | {"k_table": table | {"file": str(tmp_path / "out/k-1-a.csv")}}]
    assert striation.run(case).cycles == pytest.approx(first.cycles)
    assert "beyond 20 to 50" in said(striation.run(case | {"crack": {"initial": 10, "final": 50}}), "k-extrapolated")


@pytest.mark.slow
def test_two_stage_in_a_meshed_plate_and_in_its_shear_branch():
    case = example("two-stage")
    plain = striation.run(case)
    plate = {"type": "centre-crack-plate", "width": 2000, "height": 2000, "state": "plane-stress"}
    assert striation.run(case | {"geometry": plate}).cycles == pytest.approx(plain.cycles, rel=0.003)
    case["model"] |= {"tip_stress_ratio": -1, "shear_weight": 1}  # twice the shear stress, against ⅔ of the normal
    assert striation.run(case).cycles - 25.56 == pytest.approx((plain.cycles - 25.56) / 9, rel=1e-5)


def test_a_k_table_with_a_jump_keeps_its_shape(tmp_path):
    (tmp_path / "k.csv").write_text("length,k_max\n2,8\n5.9,13.7\n6.1,15.5\n12,21\n25,30")
    regime = {"k_table": {"file": str(tmp_path / "k.csv"), "unit": "MPa*sqrt(m)"}, "ratio": 0}
    lengths = np.linspace(2, 25, 100_001)
    straight = np.trapezoid(1e8 / np.interp(lengths, [2, 5.9, 6.1, 12, 25], [8, 13.7, 15.5, 21, 30]) ** 3, lengths)
    assert 0.85 * straight < striation.run(by_paris(None, 2, 25, regime)).cycles < straight
