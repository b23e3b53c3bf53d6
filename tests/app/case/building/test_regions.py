import re

import numpy as np
import pytest

import striation
from sample_cases import STEEL, by_paris
from striation.benchmarks.cases import PLATE


@pytest.mark.slow
def test_a_region_of_the_same_steel_changes_nothing_and_a_weaker_one_takes_over(cylinder, rotor_steel):
    cylinder |= {"geometry": PLATE, "crack": {"initial": 20, "final": 22, "lengths": [20, 21, 22]}}
    plain = striation.run(cylinder)
    table = rotor_steel.strain_life
    lives = {name: getattr(table, name).tolist() for name in ("strain_amplitude", "temperatures")}
    lives |= {"cycles": (table.cycles / 10).tolist(), "unit": "fraction", "measure": "intensity"}
    weaker = {"name": "25Kh1M1F", "strain_life": lives}
    same, clad = (
        striation.run(cylinder | {"region": [{"x_min": 21, "material": m}]}) for m in ({"name": "25Kh1M1F"}, weaker)
    )
    assert same.cycles == pytest.approx(plain.cycles, rel=0.02) and same.regimes[0].length_mm == [20, 20.7, 21.3, 22]
    assert np.diff(clad.growth.cycles)[[5, -1]] / np.diff(plain.growth.cycles)[[5, -1]] == pytest.approx(
        [1, 0.1], rel=0.05
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("mouth", "turn", "joint"), [(0, 1, 10.7), (0, -1, 10.7), (40, 1, 20), (40, -1, 20), (0, 1, 30)]
)
def test_a_region_of_the_same_steel_changes_nothing_beside_a_hole(mouth, turn, joint):
    hole = [[abs(mouth - x), y] for x, y in ((12.9, 3.3), (15.9, 5.3), (12.9, 7.3), (9.9, 5.3))][::turn]
    geometry = {"type": "outline", "state": "plane-stress", "points": [[0, 0], [40, 0], [40, 80], [0, 80]]}
    case = by_paris(geometry | {"holes": [hole], "mouth": [mouth, 0]}, 13, 13.2, {"max_stress": 60, "ratio": 0})
    divided = striation.run(case | {"region": [{"material": STEEL, "x_max": joint}]})
    assert divided.cycles == pytest.approx(striation.run(case).cycles, rel=0.01)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"region": [{"x_min": 500, "material": {"name": "25Kh1M1F"}}]}, "region[1]: lies outside the part"),
    ],
)
def test_bad_input(cylinder, change, message):
    with pytest.raises(striation.InputError, match=re.escape(message)):
        striation.load_case(cylinder | change)
