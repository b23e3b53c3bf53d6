"""What ends a flaw's life, wherever on its front or in its section that is."""

import pytest

import striation
from sample_cases import NARROW_PLATE, STEEL, TUBE, by_paris, changed, flawed

pytestmark = pytest.mark.slow

ASSESSED = {"assessment": {"curve": "bs7910"}}
TOUGH = STEEL | {"toughness": 500}
BAR = {"type": "solid-cylinder", "radius": 20, "height": 200}


def pulled(stress):
    return {"max_stress": stress, "ratio": 0}


def test_a_flaw_that_breaks_into_the_bore_is_wetted_from_either_side():
    def run(side, centre, *edges):
        pressure = {"load": [{"type": "pressure", "edges": list(edges), "pressure": [0, 40]}]}
        case = flawed(TUBE | {"crack_side": side}, (3, 9, 20), pressure, shape="embedded")
        return striation.run(case | {"crack": case["crack"] | {"orientation": "axial", "centre": centre}})

    near, far, dry = run("inner", 5, "inner", "crack"), run("outer", 45, "inner", "crack"), run("outer", 45, "inner")
    assert far.cycles == pytest.approx(near.cycles, rel=0.01) and dry.cycles > 1.3 * near.cycles
    assert "dry-crack-faces" in dry.warning_codes and "dry-crack-faces" not in far.warning_codes


def test_a_brittle_band_that_the_front_crosses_breaks_it():
    case = flawed(NARROW_PLATE, (8, 12, 12), pulled(200), material=TOUGH)
    result = striation.run(case | {"region": [{"x_min": 2, "x_max": 6, "material": STEEL | {"toughness": 20}}]})
    assert (result.stop, result.cycles) == ("fracture", 0)


def test_an_axial_flaw_has_the_width_of_its_own_web():
    points = [[40, 0], [300, 0], [300, 6], [100, 6], [90, 50], [40, 50]]
    disc = {"type": "outline", "state": "axisymmetric", "points": points, "mouth": [300, 0]}
    case = flawed(disc, (3, 20, 10), {"load": [{"type": "rotation", "speed": [0, 9000]}]})
    with pytest.raises(striation.InputError, match="is 12 mm long"):
        striation.load_case(changed(case, "crack.orientation", "axial"))


def test_a_flaw_right_through_a_plate_is_no_stronger_than_the_through_crack():
    through = by_paris(NARROW_PLATE | {"state": "plane-stress", "thickness": 10}, 12, 13, pulled(200), material=TOUGH)
    flaw = through | {"crack": through["crack"] | {"shape": "corner", "half_length": 10}}
    ours, solved = (striation.run(case | ASSESSED).assessment.initial.lr for case in (flaw, through))
    assert solved <= ours < 1.15 * solved


def test_a_bar_has_no_more_than_its_net_section():
    result = striation.run(flawed(BAR, (10, 10, 19), pulled(400), shape="embedded", material=TOUGH) | ASSESSED)
    assert result.assessment.initial.lr >= 400 / 600 / 0.75 and result.stop == "assessment"
    critical = result.assessment.critical
    assert critical.length_mm * critical.half_length_mm == pytest.approx(20**2 * (1 - 400 / 675), rel=0.01)


def test_a_flaw_past_the_curve_is_told_its_critical_size():
    def assessed(depth):
        return striation.run(
            flawed(TUBE, (depth, 2 * depth, 30), pulled(200), material=STEEL | {"toughness": 25}) | ASSESSED
        )

    critical = assessed(20).assessment.critical_length_mm
    assert critical < 10 and assessed(critical).assessment.load_reserve == pytest.approx(1, abs=0.01)
