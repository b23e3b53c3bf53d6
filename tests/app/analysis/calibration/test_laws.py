import json
from pathlib import Path

import numpy as np
import pytest

import striation
from striation.benchmarks.cases import write_case
from striation.benchmarks.measured.alloys import ALLOYS, VIRKLER_POINT, virkler_case
from striation.benchmarks.measured.anchoring import centre_crack


def test_walker_constants_come_back(deep_crack):
    points = [(k, r, 3e-12 * (k / (1 - r) ** 0.4) ** 3.2) for k in (10, 30) for r in (0, 0.5)]
    found = striation.calibrate(deep_crack, points, fit="walker").material["walker"]
    assert (found["coefficient"], found["exponent"], found["ratio_exponent"]) == pytest.approx((3e-12, 3.2, 0.6))
    with pytest.raises(striation.InputError, match="two or more R"):
        striation.calibrate(deep_crack, points[::2], fit="walker")


@pytest.mark.slow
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


@pytest.mark.parametrize("name", ALLOYS)
def test_built_in_laws_and_the_generic_curve_through_one_point_meet_the_measured_rates(name):
    alloy, case = ALLOYS[name], centre_crack("plane-stress", {"name": name}, 90, 0, anchor=ALLOYS[name].anchor)
    points = [(k, ratio, alloy.rate(k, ratio)) for ratio, ends in alloy.ranges.items() for k in ends]
    assert [p.residual for p in striation.calibrate(case, points, fit="none").points] == pytest.approx(
        [1] * 4, rel=1e-3
    )
    middle = np.sqrt(np.prod(alloy.ranges[0]))
    case["material"] |= striation.calibrate(case, [(middle, 0, alloy.rate(middle, 0))], fit="generic").material
    found = striation.calibrate(case | {"model": {"anchor": "generic"}}, points, fit="none")
    assert all(0.5 < point.residual < 2 for point in found.points)


@pytest.mark.slow
def test_virklers_life_from_the_printed_table(command):
    case = virkler_case("plane-stress") | {"model": {"anchor": "generic"}}
    write_case(case, Path("case.toml"))
    options = ["calibrate", "case.toml", "--fit", "generic", "--delta-k", VIRKLER_POINT[0], "--ratio", 0.2, "--rate"]
    status, _, err = command(*options, 1000 * VIRKLER_POINT[2])
    assert status == 2 and "m per cycle" in err
    table = "".join(command(*options, VIRKLER_POINT[2])[1].partition("[material.generic]")[1:])
    Path("case.toml").write_text(Path("case.toml").read_text() + table)
    result = json.loads(command("run", "case.toml", "--json", "--no-report")[1])
    assert 1 / 1.5 < result["cycles"] / 257_164 < 1.5 and result["rate_basis"] == "one point"
