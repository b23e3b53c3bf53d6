import pytest

import striation
from sample_cases import SHEET, STEEL, by_paris, changed, flawed, tension

BY_LAW = by_paris(SHEET, 2, 5, {"max_stress": 100, "ratio": 0})
FLAW = flawed({"type": "surface-crack-plate", "thickness": 20}, (2, 4, 3), tension(0, 100), anchor="paris")
FLAW = changed(FLAW, "model.method", None)
LIFE = {"fatigue_strength": 950, "strength_exponent": -0.09, "fatigue_ductility": 0.7, "ductility_exponent": -0.66}


@pytest.mark.parametrize(
    ("case", "key", "value"),
    [
        (BY_LAW, "model.closure", True),
        (BY_LAW, "model.mean_stress", "swt"),
        (BY_LAW, "model.tip", "published"),
        (BY_LAW, "model.increments", 64),
        (BY_LAW, "model.life_interpolation", "quadratic"),
        (BY_LAW, "model.tip_stress_ratio", -0.5),
        (BY_LAW, "model.pair_regimes", True),
        (FLAW, "model.first_crack", 0.5),
        (FLAW, "model.closure", True),
        (FLAW, "material.strain_life", LIFE),
        (FLAW, "regime.0.periodic", True),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_key_that_changes_nothing_is_named(case, key, value):
    plain, result = striation.run(case), striation.run(changed(case, key, value))
    (sentence,) = set(result.warnings) - set(plain.warnings)
    assert sentence.startswith(f"{key.replace('.0', '[1]')} cannot change this result")
    assert "key-unused" in result.warning_codes and "key-unused" not in plain.warning_codes
    assert result.cycles == plain.cycles


def test_closure_beside_an_anchor_is_named(cylinder):
    case = striation.load_case(cylinder | {"model": {"anchor": "newman", "closure": True}})
    assert [sentence.split()[0] for sentence in case.unused_keys] == ["model.closure"]


def test_a_materials_constants_describe_the_material_and_are_not_named():
    assert "conductivity" in STEEL and "key-unused" not in striation.run(BY_LAW).warning_codes
