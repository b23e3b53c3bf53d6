"""K of flaws and axial cracks in solved parts."""

import math

import numpy as np
import pytest

import striation
from sample_cases import STEEL, by_paris, loaded

pytestmark = pytest.mark.slow

TUBE = {"type": "hollow-cylinder", "radius": 120, "bore_radius": 100, "height": 600, "crack_side": "inner"}
DISC = TUBE | {"radius": 300, "bore_radius": 50, "height": 40}
PULL = {"max_stress": 100, "ratio": 0}


def cracked(geometry, depth, *loads, **crack):
    case = by_paris(geometry, depth, 1.02 * depth, PULL)
    return (loaded(case, *loads) if loads else case) | {"crack": case["crack"] | crack}


def first_k(case):
    regime = striation.run(case).regimes[0]
    assert regime.length_mm[0] == pytest.approx(case["crack"]["initial"])
    return [k[0] for k in (regime.k_max_mpa_sqrt_m, regime.k_max_ends_mpa_sqrt_m) if k]


def pressure(*edges):
    return {"type": "pressure", "edges": list(edges), "pressure": [0, 10]}


def root(depth):
    return math.sqrt(math.pi * depth / 1000)


def test_an_endless_axial_crack_against_its_table():
    x = np.linspace(0, 1, 50)
    hoop = 10 * 100**2 / (120**2 - 100**2) * (1 + (120 / (100 + 8 * x)) ** 2) + 10
    handbook = np.polynomial.polynomial.polyfit(x, hoop, 4) @ [1.833, 0.955, 0.676, 0.540, 0.455] * root(8)
    (ours,) = first_k(cracked(TUBE, 8, pressure("inner", "crack"), orientation="axial"))
    assert ours == pytest.approx(handbook, rel=0.02)


@pytest.mark.parametrize(
    ("side", "g0", "g1"), [("inner", [1.129, 0.969], [0.697, 0.171]), ("outer", [1.228, 1.037], [0.748, 0.183])]
)
def test_an_axial_flaw_under_pressure(side, g0, g1):
    radii = np.array([100, 108] if side == "inner" else [120, 112])
    hoop = 10 * 100**2 / (120**2 - 100**2) * (1 + (120 / radii) ** 2) + 10 * (side == "inner")
    handbook = (
        (np.multiply(g0, hoop[0]) + np.multiply(g1, hoop[1] - hoop[0])) * root(8) / math.sqrt(1 + 1.464 * 0.5**1.65)
    )
    wetted = pressure("inner", "crack") if side == "inner" else pressure("inner")
    ours = first_k(
        cracked(TUBE | {"crack_side": side}, 8, wetted, orientation="axial", shape="surface", half_length=16)
    )
    assert ours == pytest.approx(handbook, rel=0.08)


def test_a_radial_crack_from_a_spinning_bore():
    """A short one, by Tada's weight function for the edge of a half-plane, on Timoshenko's stress."""
    spin, depth = {"type": "rotation", "speed": [0, 6000]}, 1.0
    s = np.sin((np.arange(2000) + 0.5) * math.pi / 4000)
    r, inertia = (50 + depth * s) / 1000, 7850 * (6000 * math.pi / 30) ** 2 / 1e6
    hoop = 3.3 / 8 * inertia * (0.05**2 + 0.3**2 + (0.05 * 0.3 / r) ** 2 - 1.9 / 3.3 * r**2)
    by_weights = np.mean(hoop * (1.3 - 0.3 * s**1.25)) * root(depth)
    (ours,) = first_k(cracked(DISC, depth, spin, orientation="axial"))
    assert ours == pytest.approx(by_weights, rel=0.02)


@pytest.mark.parametrize("depth", [25, 100])
def test_a_deep_one_by_the_flaws_weight_function(depth):
    spin, disc = {"type": "rotation", "speed": [0, 4000]}, DISC | {"radius": 250}
    (solved,) = first_k(cracked(disc, depth, spin, orientation="axial"))
    by_weights = first_k(cracked(disc, depth, spin, orientation="axial", shape="surface", half_length=20))[0]
    assert 0.97 < by_weights / solved < 1.06  # 5% high at half of the wall, which lies between the table's depths


def test_an_embedded_circle_on_a_cylinders_axis():
    bar = {"type": "solid-cylinder", "radius": 100, "height": 400}
    assert first_k(cracked(bar, 4, shape="embedded", half_length=4)) == pytest.approx(
        [200 * root(4) / math.pi] * 2, 0.003
    )


def at_a_hole(a, c, radius, thickness, angle):
    """Newman and Raju, NASA TM 85793, for one corner crack in a wide plate: a runs along the bore, and c from it."""
    deep, sin, cos, aspect = a / thickness, math.sin(angle), math.cos(angle), min(a / c, c / a)
    if a <= c:
        m = [1.13 - 0.09 * aspect, -0.54 + 0.89 / (0.2 + aspect), 0.5 - 1 / (0.65 + aspect) + 14 * (1 - aspect) ** 24]
        factor = (
            (1 + (0.1 + 0.35 * deep**2) * (1 - sin) ** 2) * (1 + 0.04 * aspect) * math.hypot(aspect * cos, sin) ** 0.5
        )
        factor *= 1 - 0.7 * (1 - deep) * (aspect - 0.2) * (1 - aspect)
    else:
        m = [aspect**0.5 * (1 + 0.04 * aspect), 0.2 * aspect**4, -0.11 * aspect**4]
        factor = (
            (1 + (0.1 + 0.35 * aspect * deep**2) * (1 - sin) ** 2)
            * (1.13 - 0.09 * aspect)
            * math.hypot(aspect * sin, cos) ** 0.5
        )
    near = 1 / (1 + c / radius * math.cos(0.85 * angle))
    factor *= np.polyval([2.156, -1.578, 1.425, 0.358, 1], near) / (1 + 0.13 * near**2)
    factor *= (1 + 0.1 * (1 - cos) ** 2) * (0.85 + 0.15 * deep**0.25) * (m[0] + m[1] * deep**2 + m[2] * deep**4)
    one_of_two = math.sqrt(
        (4 / math.pi + a * c / (2 * thickness * radius)) / (4 / math.pi + a * c / (thickness * radius))
    )
    return 100 * factor * one_of_two * root(a) / math.sqrt(1 + 1.464 * aspect**1.65)


@pytest.mark.parametrize(("along", "deep"), [(1, 1), (2, 2), (4, 2), (2, 4), (5, 5)])
def test_a_corner_crack_at_a_hole(along, deep):
    plate = {
        "type": "holed-plate",
        "width": 300,
        "height": 600,
        "hole_radius": 10,
        "thickness": 10,
        "state": "plane-stress",
    }
    ours = first_k(cracked(plate, deep, shape="corner", half_length=along))
    handbook = np.array([at_a_hole(along, deep, 10, 10, angle) for angle in (0, math.pi / 2)])
    assert ours[0] == pytest.approx(handbook[0], rel=0.08)
    assert 0.92 < ours[1] / handbook[1] < 1.09  # a known difference: it is 8.2% high along the bore for a slender one


def test_bending_a_plate_with_a_surface_crack():
    """Newman and Raju's H, the K of bending over that of tension, at a/t = 0.4 and a/c = 0.5."""
    plate = {"type": "surface-crack-plate", "thickness": 20}
    bent = first_k(cracked(plate, 8, {"type": "bending", "stress": [0, 100]}, half_length=16))
    pulled = first_k(cracked(plate, 8, {"type": "tension", "stress": [0, 100]}, half_length=16))
    deepest = 1 + (-1.22 - 0.06) * 0.4 + (0.55 - 1.05 * 0.5**0.75 + 0.47 * 0.5**1.5) * 0.16
    assert np.divide(bent, pulled) == pytest.approx([deepest, 1 - 0.34 * 0.4 - 0.11 * 0.2], rel=0.04)
    assert pulled[0] == pytest.approx(first_k(cracked(plate, 8, half_length=16))[0], rel=1e-3)


@pytest.mark.parametrize(
    ("keys", "k"), [({}, 24.08), ({"shape": "surface"}, 19.64)], ids=["closed form", "weight functions"]
)
def test_the_worked_example_of_the_asme_curve(keys, k):
    """From Sakai's FFS package: 10 to 100 kN on a plate 10 thick and 50 wide."""
    steel = {key: value for key, value in STEEL.items() if key != "paris"} | {"asme_ferritic": {}}
    plate = {"type": "surface-crack-plate", "thickness": 10, "width": 50}
    case = by_paris(plate, 6, 6.0295, {"max_stress": 200, "ratio": 0.1}, material=steel, method="asme-ferritic")
    result = striation.run(case | {"crack": case["crack"] | {"half_length": 6, **keys}})
    assert result.regimes[0].k_max_mpa_sqrt_m[0] == pytest.approx(k, rel=0.002)
    assert result.cycles == pytest.approx(1000, rel=0.01)
    assert 2 * result.growth.dimensions_mm["half_length"][-1] == pytest.approx(12.110, abs=0.002)
