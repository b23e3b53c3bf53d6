import json
import re
from pathlib import Path

import numpy as np
import pytest

import striation
from sample_results import said
from striation.benchmarks.cases import write_case

pytestmark = pytest.mark.slow


def test_a_run_on_the_calibrated_segment_grows_at_the_measured_rate(command, deep_crack):
    write_case(deep_crack, Path("plate.toml"))
    options = ["calibrate", "plate.toml", "--delta-k", 22, "--ratio", 0.25, "--rate"]
    found = json.loads(command(*options, 9.3e-8, "--json")[1])
    assert "[material.calibration]" in command(*options, 9.3e-8, "--plot", "fit.svg")[1] and Path("fit.svg").exists()
    deep_crack["material"] |= found["material"]
    result = striation.run(deep_crack)
    rates = np.diff(result.growth.length_mm) / np.diff(result.growth.cycles) / 1000
    assert result.segment_mm == found["segment_mm"] and rates[-2] == pytest.approx(9.3e-8, rel=0.03)
    assert "segment-uncalibrated" not in result.warning_codes
    assert "another closure" in said(striation.run(deep_crack | {"model": {"closure": True}}), "calibration-mismatch")

    for rate in (9.3e-5, 1e-30):  # the first is in mm per cycle
        status, _, err = command(*options, rate)
        assert status == 2 and re.search(r"they give from \S+ to \S+ m per cycle", err) and "--fit generic" in err


def test_a_table_of_points_gives_back_the_segment_that_made_it(deep_crack, tmp_path):
    made = striation.calibrate(
        deep_crack | {"model": {"segment": 0.015}}, [(k, 0.25, 1) for k in (18, 20, 22)], fit="none"
    )
    rows = [
        f"0.25;{point.delta_k};{1000 * point.predicted * error}"
        for point, error in zip(made.points, (1.2, 1, 1 / 1.2), strict=True)
    ]
    (tmp_path / "rates.csv").write_text("\n".join(["R;ΔK;da/dN (mm/cycle)", *rows]))
    found = striation.calibrate(deep_crack, tmp_path / "rates.csv")
    assert found.segment_mm == pytest.approx(0.015, rel=0.05)
    assert [point.residual for point in found.points] == pytest.approx([1 / 1.2, 1, 1.2], rel=0.03)
