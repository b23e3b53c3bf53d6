import re

import pytest

import striation
from sample_cases import SHEET_PARIS, SHEET_STEEL, UNITS, paris_life


@pytest.mark.slow
def test_rate_table_from_a_file(sheet, tmp_path):
    (tmp_path / "rates.csv").write_text("R,ΔK,da/dN (m/cycle)\n0,5,6.25e-9\n0,20,1.6e-6\n0.5,5,1e-8\n0.5,20,1e-5\n")
    sheet["material"]["rate_table"] = {"file": str(tmp_path / "rates.csv"), **UNITS}
    assert striation.run(sheet).comparison["rate-table"].cycles == pytest.approx(paris_life(2), rel=1e-5)
    sheet["material"]["rate_table"]["rate_unit"] = "mm/cycle"
    with pytest.raises(striation.InputError, match=r"line 1: .*the heading says"):
        striation.run(sheet)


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
