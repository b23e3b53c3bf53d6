import pytest

import striation
from sample_cases import NARROW_PLATE, PARIS, SHEET, STEEL, changed, flawed, tension

PULL = {"max_stress": 100, "ratio": 0}
CURVE = {"cyclic_curve": {"strength_coefficient": 900, "hardening_exponent": 0.15}}
NO_LAW = {key: value for key, value in STEEL.items() if key != "paris"}


def model_of(**keys):
    case = {"format": 2, "geometry": NARROW_PLATE, "crack": {"initial": 3, "final": 5}, "regime": [PULL]} | keys
    return striation.load_case({key: value for key, value in case.items() if value is not None}).inputs.model


@pytest.mark.parametrize(
    ("keys", "method", "anchor"),
    [
        ({"material": {"name": "S355"}}, "damage", "rate-table"),
        ({"material": STEEL | CURVE}, "damage", "paris"),
        ({"material": NO_LAW | CURVE}, "damage", "generic"),
        ({"material": STEEL}, "paris", None),
        ({"material": STEEL | CURVE, "geometry": SHEET}, "paris", None),
        (
            {"material": STEEL, "crack": {"shape": "surface", "initial": 1, "half_length": 2, "final": 5}},
            "paris",
            "paris",
        ),
        ({"material": {"name": "S355"}, "model": {"method": "damage"}}, "damage", None),
        ({"material": {"name": "S355"}, "model": {"tip": "published"}}, "damage", None),
        ({"material": {"name": "S355"}, "format": 1}, "damage", None),
        ({"material": {"name": "S355"}, "format": None}, "damage", None),
    ],
)
def test_the_default_method(keys, method, anchor):
    model = model_of(**keys)
    assert (model["method"], model["anchor"]) == (method, anchor)


def test_materials_with_no_law_in_common_are_refused():
    region = [{"x_min": 4, "material": NO_LAW | CURVE | {"walker": PARIS | {"ratio_exponent": 0.5}}}]
    with pytest.raises(striation.InputError, match=r"model\.anchor: is missing"):
        model_of(material=STEEL | CURVE, region=region)


def test_format_2_pairs_its_regimes_unless_told_not_to():
    regimes = [{"max_stress": 200, "ratio": 0.5}, PULL]
    case = {"geometry": SHEET, "crack": {"initial": 3, "final": 5}, "material": STEEL, "regime": regimes}
    first = striation.run(case | {"model": {"method": "paris"}}).cycles
    assert striation.run(case | {"format": 2}).cycles == pytest.approx(first / 4)
    assert striation.run(case | {"format": 2, "model": {"pair_regimes": False}}).cycles == pytest.approx(first)


def test_format_2_counts_an_embedded_flaws_centre_and_stress_from_one_face():
    def result(case_format, x):
        regime = {"load": [*tension(0, 80)["load"], {"type": "residual", "x": x, "stress": [-200, 200]}]}
        steel = STEEL | {"walker": PARIS | {"ratio_exponent": 0.5}}
        plate = {"type": "embedded-crack-plate", "thickness": 40}
        case = flawed(plate, (3, 9, 5), regime, shape="embedded", material=steel, method="walker")
        return striation.run(changed(case, "crack.centre", 30) | {"format": case_format})

    second, first, mistaken = result(2, [0, 40]), result(1, [-20, 20]), result(1, [0, 40])
    assert second.cycles == pytest.approx(first.cycles, rel=1e-3)
    assert ["residual-shifted" in found.warning_codes for found in (second, first, mistaken)] == [False, False, True]


@pytest.mark.parametrize("plate", ["surface-crack-plate", "embedded-crack-plate"])
@pytest.mark.parametrize(
    "more", [{"scatter": {"load": {"std": 0.05}, "samples": 100}}, {"assessment": {"curve": "bs7910"}}]
)
def test_asking_for_one_more_figure_never_changes_the_life(plate, more):
    case = flawed({"type": plate, "thickness": 40}, (2, 4, 5), material=STEEL | {"toughness": 100})
    case = changed(case, "crack.shape", None)
    assert striation.run(case | more).cycles == pytest.approx(striation.run(case).cycles, rel=1e-9)
