import json
import re
from pathlib import Path

import numpy as np
import pytest

import striation
from sample_results import said
from striation.benchmarks.cases import write_case
from striation.materials.mean_stress import equivalent_amplitude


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


def test_a_segment_of_five_microns_converges(deep_crack):
    deep_crack["crack"]["final"] = 200.01
    assert abs(striation.run(deep_crack | {"model": {"segment": 0.005}}, check=True).check.error) < 0.07


def test_walker_constants_come_back(deep_crack):
    points = [(k, r, 3e-12 * (k / (1 - r) ** 0.4) ** 3.2) for k in (10, 30) for r in (0, 0.5)]
    found = striation.calibrate(deep_crack, points, fit="walker").material["walker"]
    assert (found["coefficient"], found["exponent"], found["ratio_exponent"]) == pytest.approx((3e-12, 3.2, 0.6))
    with pytest.raises(striation.InputError, match="two or more R"):
        striation.calibrate(deep_crack, points[::2], fit="walker")


def test_paris_from_virklers_record(tmp_path):
    rows = "9,0\n11,55692\n13,91126\n17,139353\n20,163870\n26,198807\n33,226523\n39,242504\n49.8,257164"
    (tmp_path / "record.csv").write_text("length,cycles\n" + rows)
    case = {
        "geometry": {"type": "centre-crack-plate", "width": 152.4, "height": 560, "state": "plane-stress"},
        "crack": {"initial": 9, "final": 49.8},
        "material": {"name": "2024-T3"},
        "regime": [{"max_stress": 60.35, "ratio": 0.2}],
    }
    found = striation.calibrate(case, record=tmp_path / "record.csv", fit="paris")
    assert found.material["paris"]["exponent"] == pytest.approx(2.877, rel=0.03)  # a separate fit to the same tests
    case |= {"material": case["material"] | found.material, "model": {"method": "paris"}}
    assert striation.run(case).cycles == pytest.approx(257_164, rel=0.03)


def test_mean_stress_rules_against_their_equations():
    material = striation.load_case(
        {
            "geometry": {"type": "solid-cylinder", "radius": 9, "height": 9},
            "crack": {"final": 1},
            "material": {"name": "S355"},
            "regime": [{"max_stress": 1, "ratio": 0}],
        }
    ).materials[0]
    curve, life, amplitude = material.cyclic_curve, material.strain_life, np.full(3, 0.001)
    extremes, stress = np.array([[500.0, 600, -10], [-500, -200, -900]]), curve.stress_at(amplitude)
    swt = equivalent_amplitude("swt", amplitude, extremes, curve, life)
    assert swt * curve.stress_at(swt) == pytest.approx(amplitude * stress * [1, 1.5, 0])
    cycles = 1 / life.curve(20).damage_per_cycle(equivalent_amplitude("morrow", amplitude, extremes, curve, life))
    elastic = (952.2 - stress * [0, 0.5, -1]) / 211_600 * (2 * cycles) ** -0.089 * 2.6 / 3
    assert elastic + 0.7371 * (2 * cycles) ** -0.664 == pytest.approx(amplitude, rel=1e-3)


def test_closure_leaves_out_the_loads_under_newmans_opening(cylinder):
    """In plane strain at R = 0, the crack opens at 0.255·∛cos(27°) of the peak."""
    cylinder["regime"][0]["ratio"], cylinder["model"] = 0, {"tip": "published"}
    closed = striation.run(cylinder | {"model": {"tip": "published", "closure": True}})
    cylinder["regime"][0]["ratio"] = 0.255 * np.cos(np.radians(27)) ** (1 / 3)
    assert closed.cycles == pytest.approx(striation.run(cylinder).cycles, rel=1e-6)


def test_a_tensile_mean_shortens_the_life(cylinder):
    cylinder["regime"][0] |= {"max_stress": 130, "ratio": 0.5}
    plain, swt = (striation.run(cylinder | {"model": {"mean_stress": rule}}).cycles for rule in ("none", "swt"))
    assert 0.3 * plain < swt < 0.97 * plain
    with pytest.raises(striation.InputError, match="needs Coffin-Manson-Basquin"):
        striation.load_case(cylinder | {"model": {"mean_stress": "morrow"}})
