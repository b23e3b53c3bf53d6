import pytest

import striation
from sample_cases import SHEET_PARIS, changed, paris_life


@pytest.mark.parametrize(("text", "celsius"), [("535 °C", 535), ("535 C", 535), ("808.15 K", 535), ("995 degF", 535)])
def test_temperature_units(cylinder, text, celsius):
    case = striation.load_case(changed(cylinder, "regime.0.temperature", text))
    assert case.regimes[0].temperature == pytest.approx(celsius)


@pytest.mark.parametrize(
    ("text", "megapascals"), [("0.1 GPa", 100), ("100 N/mm^2", 100), ("100 mpa", 100), ("10 ksi", 68.9476)]
)
def test_stress_units(cylinder, text, megapascals):
    case = striation.load_case(changed(cylinder, "regime.0.max_stress", text))
    assert case.regimes[0].cycles.max_stress[0] == pytest.approx(megapascals, rel=1e-5)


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
