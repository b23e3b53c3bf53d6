"""A symmetric part drawn whole, in any position, behaves as its half."""

import numpy as np
import pytest

import striation
from sample_cases import NARROW_PLATE, STEEL, TUBE, by_paris, loaded
from sample_sections import whole_plate, whole_tube

pytestmark = pytest.mark.slow

PULL = {"max_stress": 100, "ratio": 0}
QUENCH = {"type": "convection", "edges": "inner", "temperature": [300, 100, 100], "film_coefficient": 5000}
RESIDUAL = {"type": "residual", "x": [200, 204, 210], "stress": [200, 150, -50]}
WHOLE_TUBE = whole_tube(200, 250, 800, 200)


def assert_same(case, geometry, k=0.01, life=0.02):
    half, whole = (striation.run(stated) for stated in (case, case | {"geometry": geometry}))
    ours, theirs = whole.regimes[0], half.regimes[0]
    size = np.abs([theirs.k_max_mpa_sqrt_m, theirs.k_min_mpa_sqrt_m]).max()
    for key in ("k_max_mpa_sqrt_m", "k_min_mpa_sqrt_m"):
        assert np.array(getattr(ours, key))[[0, -1]] == pytest.approx(
            np.array(getattr(theirs, key))[[0, -1]], abs=k * size
        )
    assert np.abs(ours.k_shear_mpa_sqrt_m or 0).max() < k * size
    assert whole.cycles == pytest.approx(half.cycles, rel=life)
    assert set(whole.warning_codes) == set(half.warning_codes)


@pytest.mark.parametrize("degrees", [0, 37, 90, 200])
def test_a_turned_plate(degrees):
    assert_same(by_paris(NARROW_PLATE, 5, 20, PULL), whole_plate(50, 300, degrees))


@pytest.mark.parametrize(
    "load",
    [
        {"type": "bending", "stress": [0, 100]},
        {"type": "displacement", "displacement": [0, 0.05]},
        {"type": "force", "force": [0, 40_000]},
    ],
    ids=lambda load: load["type"],
)
def test_loads_on_a_turned_plates_ends(load):
    case = loaded(by_paris(NARROW_PLATE | {"thickness": 10}, 5, 20, PULL), load)
    assert_same(case, whole_plate(50, 300, 125, thickness=10))


@pytest.mark.parametrize(
    "regime",
    [
        PULL,
        {"load": [{"type": "pressure", "edges": ["inner", "crack"], "pressure": [0, 40]}, RESIDUAL]},
        {"load": [{"type": "tension", "stress": [0, 50]}, {"type": "rotation", "speed": [0, 6000]}]},
        {"load": [QUENCH], "time": [0, 5, 300]},
    ],
    ids=["tension", "pressure", "rotation", "heat"],
)
def test_a_tube(regime):
    assert_same(by_paris(TUBE, 4, 12, regime), WHOLE_TUBE)


def test_a_joint_across_the_crack():
    clad = {"region": [{"x_max": 206, "material": STEEL | {"young_modulus": 150_000}}]}
    assert_same(by_paris(TUBE, 4, 12, PULL) | clad, WHOLE_TUBE)


def test_a_centre_crack_from_a_mirror_edge():
    half = {"type": "centre-crack-plate", "width": 100, "height": 300, "state": "plane-strain"}
    assert_same(by_paris(half, 5, 20, PULL), whole_plate(50, 300, 30, mirror="left"))


def test_a_flaw_and_its_assessment():
    case = by_paris(TUBE, 4, 12, PULL, material=STEEL | {"toughness": 15}) | {"assessment": {"curve": "bs7910"}}
    assert_same(case | {"crack": case["crack"] | {"shape": "surface", "half_length": 12}}, WHOLE_TUBE)


@pytest.mark.parametrize("ratio", [0, -1])
@pytest.mark.parametrize("part", ["plate", "cylinder"])
def test_the_damage_method(cylinder, part, ratio):
    plate = {"type": "edge-crack-plate", "width": 100, "height": 240, "state": "plane-strain"}
    half, whole = (
        (plate, whole_plate(100, 240, 37)) if part == "plate" else (cylinder["geometry"], whole_tube(0, 100, 240, 100))
    )
    assert_same(cylinder | {"geometry": half, "regime": [cylinder["regime"][0] | {"ratio": ratio}]}, whole, life=0.05)
