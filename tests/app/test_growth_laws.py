import re

import numpy as np
import pytest

import striation
from sample_cases import SHEET_PARIS, SHEET_STEEL, UNITS, paris_life
from sample_results import said
from striation.benchmarks.cases import CYLINDER, PLATE, example, rotor_steel_case


@pytest.mark.parametrize(
    ("rate_unit", "metres", "k_unit", "k"),
    [
        ("m/cycle", 1, "MPa√m", 1),
        ("mm/cycle", 1e-3, "N/mm^1.5", 1e-3**0.5),
        ("in/cycle", 0.0254, "ksi*sqrt(in)", 1.098843),
        ("mm", 1e-3, "MPa m^0.5", 1),
    ],
)
def test_units_of_the_constants(sheet, rate_unit, metres, k_unit, k):
    sheet["material"]["paris"] = SHEET_PARIS | {
        "coefficient": 1e-11 / metres * k**4,
        "rate_unit": rate_unit,
        "k_unit": k_unit,
    }
    result = striation.run(sheet)
    assert result.cycles == pytest.approx(paris_life(2), rel=1e-5) and result.warnings == []


def test_a_slip_of_a_thousand_in_the_unit_warns(sheet):
    sheet["material"]["paris"] = SHEET_PARIS | {"rate_unit": "mm/cycle"}
    assert "implausible-rate" in striation.run(sheet).warning_codes


def test_a_wide_meshed_plate_is_the_infinite_sheet(sheet):
    sheet["geometry"] = {"type": "centre-crack-plate", "width": 2000, "height": 2000, "state": "plane-stress"}
    assert striation.run(sheet).cycles == pytest.approx(paris_life(2), rel=0.005)


def test_two_far_apart_lengths_still_give_a_good_k():
    case = rotor_steel_case(PLATE, 0, method="newman")
    sparse = striation.run(case | {"crack": {"initial": 20, "final": 50, "lengths": [20, 50]}})
    assert sparse.cycles == pytest.approx(striation.run(case).cycles, rel=0.002)
    assert sparse.cycles == pytest.approx(10_920, rel=0.015)  # by a separate implementation, with handbook K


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


def test_rate_table_from_a_file(sheet, tmp_path):
    (tmp_path / "rates.csv").write_text("R,ΔK,da/dN (m/cycle)\n0,5,6.25e-9\n0,20,1.6e-6\n0.5,5,1e-8\n0.5,20,1e-5\n")
    sheet["material"]["rate_table"] = {"file": str(tmp_path / "rates.csv"), **UNITS}
    assert striation.run(sheet).comparison["rate-table"].cycles == pytest.approx(paris_life(2), rel=1e-5)
    sheet["material"]["rate_table"]["rate_unit"] = "mm/cycle"
    with pytest.raises(striation.InputError, match="line 1: the heading says"):
        striation.run(sheet)


def test_newman_stands_beside_the_damage_life_and_far_apart_lives_warn(cylinder):
    cylinder["model"]["tip"] = "published"
    near = striation.run(cylinder)
    alone = striation.run(cylinder | {"model": {"method": "newman"}})
    assert near.comparison["newman"].cycles == alone.cycles and "lives-disagree" not in near.warning_codes
    cylinder["material"]["paris"] = SHEET_PARIS | {"coefficient": 1e-10}
    assert 'differ by more than 3 times: "damage" gives' in said(striation.run(cylinder), "lives-disagree")


def test_small_scale_yielding_ends_where_the_size_rule_says():
    result = striation.run(rotor_steel_case(CYLINDER, method="newman"))
    (start,) = re.findall(r"does not hold from ([\d.]+) to 50", said(result, "large-scale-yielding"))
    k = np.interp(float(start), result.regimes[0].length_mm, result.regimes[0].k_max_mpa_sqrt_m)
    assert 4 / np.pi * (k / 304) ** 2 * 1000 == pytest.approx(float(start), rel=0.03)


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


def test_neuber_equals_the_full_solve_while_elastic(cylinder):
    cylinder["regime"][0] |= {"max_stress": 5, "ratio": 0}
    full, quick = striation.run(cylinder), striation.run(cylinder | {"model": {"method": "neuber"}})
    assert np.array(quick.regimes[0].strain_amplitude) == pytest.approx(
        np.array(full.regimes[0].strain_amplitude), rel=1e-4
    )
    assert "neuber-estimate" in quick.warning_codes


def test_two_stage_in_a_meshed_plate_and_in_its_shear_branch():
    case = example("two-stage")
    plain = striation.run(case)
    plate = {"type": "centre-crack-plate", "width": 2000, "height": 2000, "state": "plane-stress"}
    assert striation.run(case | {"geometry": plate}).cycles == pytest.approx(plain.cycles, rel=0.003)
    case["model"] |= {"tip_stress_ratio": -1, "shear_weight": 1}  # twice the shear stress, against ⅔ of the normal
    assert striation.run(case).cycles - 25.56 == pytest.approx((plain.cycles - 25.56) / 9, rel=1e-5)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"model": {}}, 'set model.method to a growth law ("paris")'),
        ({"model": {"method": "walker"}}, "add [material.walker]"),
        (
            {"material": SHEET_STEEL | {"paris": {"coefficient": 1e-11, "exponent": 3}}},
            "material.paris.rate_unit: is missing",
        ),
        ({"material": SHEET_STEEL | {"paris": SHEET_PARIS | {"k_unit": "MPa"}}}, "not a unit of stress intensity"),
        ({"material": SHEET_STEEL | {"paris": SHEET_PARIS | {"rate_unit": "m/s"}}}, "not a unit of growth rate"),
        (
            {"material": SHEET_STEEL | {"energy": {"coefficient": 1, "zone_stress": 500}}},
            "needs the material's toughness",
        ),
        (
            {
                "material": SHEET_STEEL
                | {"rate_table": {"curve": [{"ratio": 0, "delta_k": [5, 9], "rate": [2, 1]}], **UNITS}}
            },
            "does not rise",
        ),
        ({"geometry": {"type": "surface-crack-plate", "thickness": 20}}, "crack.half_length: is missing"),
        (
            {
                "geometry": {"type": "embedded-crack-plate", "thickness": 15},
                "crack": {"initial": 2, "final": 10, "half_length": 2},
            },
            "up to 7.5 mm",
        ),
        ({"region": [{"x_min": 0, "material": {"name": "Kh16N5M"}}]}, 'Kh16N5M has no constants for "paris"'),
        ({"region": [{"material": {"name": "Kh16N5M"}}]}, "region[1]: give x_min"),
    ],
)
def test_bad_input(sheet, change, message):
    with pytest.raises(striation.InputError, match=re.escape(message)):
        striation.load_case(sheet | change)
