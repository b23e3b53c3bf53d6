"""What ends a life: collapse, fracture or arrest."""

import numpy as np
import pytest

import striation
from sample_cases import GROOVED, THERMAL, loaded
from sample_results import said

pytestmark = pytest.mark.slow


def test_collapse_ends_at_the_net_section_limit_with_the_life_so_far(cylinder):
    cylinder["geometry"] = {"type": "centre-crack-plate", "width": 40, "height": 120, "state": "plane-stress"}
    cylinder["crack"] = {"initial": 6, "final": 19, "lengths": [6, 8, 15, 19]}
    cylinder["regime"][0] |= {"max_stress": 162, "ratio": 0}  # half the flow stress
    result = striation.run(cylinder)
    assert result.stop == "collapse" and "collapse" in result.warning_codes
    assert result.growth.length_mm[-1] == pytest.approx(10, abs=0.25)
    assert result.cycles == result.growth.cycles[-1] > 0
    assert result.regimes[0].length_mm == [6, 8, result.growth.length_mm[-1]]


@pytest.mark.parametrize("load", [{"max_stress": 1000}, {"max_stress": 50, "ratio": -8}])
def test_an_overloaded_part_has_no_life(cylinder, load):
    cylinder["regime"][0] |= load
    result = striation.run(cylinder)
    assert (result.stop, result.cycles, result.growth.length_mm) == ("collapse", 0, [20])


def test_arrest(cylinder):
    cylinder["regime"][0]["max_stress"] = 5
    result = striation.run(cylinder)
    assert (result.stop, result.cycles) == ("arrest", None)
    assert "overstate life" in said(result, "arrest")


@pytest.mark.parametrize(("toughness", "low", "high"), [(33, 20.5, 21.5), (20, 20, 20)])
def test_toughness_stops_the_damage_life_too(cylinder, toughness, low, high):
    cylinder["material"]["toughness"] = toughness
    result = striation.run(cylinder | {"model": {"tip": "published"}})
    assert result.stop == result.comparison["newman"].stop == "fracture"
    assert low <= result.growth.length_mm[-1] <= high


def test_a_growth_law_stops_at_collapse(sheet):
    sheet["geometry"] = {"type": "centre-crack-plate", "width": 40, "height": 120, "state": "plane-stress"}
    sheet["crack"]["final"], sheet["material"]["yield_strength"] = 19, 200
    result = striation.run(sheet)
    assert (result.stop, result.growth.length_mm[-1]) == ("collapse", pytest.approx(10, abs=0.25))
    del sheet["material"]["yield_strength"]
    assert "collapse-unchecked" in striation.run(sheet).warning_codes


@pytest.mark.parametrize("state", ["plane-stress", "plane-strain"])
def test_a_flat_curve_under_its_stated_strengths_ends_as_collapse(state):
    geometry = {"type": "centre-crack-plate", "width": 40, "height": 120, "state": state}
    material = {"name": "S355", "cyclic_curve": {"strain": [0.001, 0.002, 0.05], "stress": [211.6] * 3}}
    case = {"geometry": geometry, "crack": {"initial": 5, "final": 12, "lengths": [5]}, "material": material}
    result = striation.run(case | {"regime": [{"max_stress": 140, "ratio": 0}], "model": {"segment": 0.2}})
    limit = 20 * (1 - 140 / 211.6 / (1 if state == "plane-stress" else 2 / np.sqrt(3)))
    assert result.stop == "collapse" and 0.8 * limit < result.growth.length_mm[-1] < limit


def test_a_ring_bursts_at_its_limit_speed(cylinder):
    cylinder |= {"material": THERMAL, "geometry": GROOVED | {"bore_radius": 60}, "model": {"method": "newman"}}
    cylinder["crack"] = {"initial": 1, "final": 2}
    limit = 30 / np.pi * np.sqrt(3 * 324 * np.log(100 / 60) / (7850e-12 * (100**2 - 60**2) * 1.5))  # Tresca's
    stops = [striation.run(loaded(cylinder, {"type": "rotation", "speed": [0, f * limit]})).stop for f in (0.9, 1.15)]
    assert [stop == "collapse" for stop in stops] == [False, True]
