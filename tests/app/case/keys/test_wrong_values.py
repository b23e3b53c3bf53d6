import random
import re

import pytest

import striation
from sample_cases import LIVES, changed


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("crack.final", 100, "crack.final: a crack of 100 mm leaves no ligament"),
        ("crack.lengths", [20, 120], "crack.lengths: a crack of 120 mm"),
        ("crack.final", 99.95, "the ligament is 0.05 mm"),
        ("crack.final", 10, "must be greater than initial"),
        ("crack.initial", 0.1, "use a shorter model.segment"),
        ("geometry.radius", -1, "geometry.radius: is -1, but must be positive"),
        ("geometry.radius", float("nan"), "geometry.radius: nan is not a finite number"),
        ("geometry.height", float("inf"), "geometry.height: inf is not a finite number"),
        ("geometry.height", True, "geometry.height: True is not a finite number"),
        ("geometry.radius", "100 MPa", '"MPa" is not a unit of length'),
        ("geometry.radius", "1,5 m", "decimal point"),
        ("geometry.radius", "100", "bare number"),
        ("geometry.radius", "1 m**9**9**9", "is not a unit of length"),
        ("geometry.raduis", 5, 'geometry: unknown key "raduis"; did you mean "radius"?'),
        ("geometry.type", "solid-cilinder", 'did you mean "solid-cylinder"?'),
        ("geometry", {"type": "solid-cylinder", "radius": 25, "height": 1e6}, "over the limit of 300000"),
        ("geometry", None, "geometry: is missing"),
        ("regime.0.ratio", 1, "regime[1].ratio: is 1, but must be below 1"),
        ("regime.0.ratio", None, "max_stress needs ratio"),
        ("regime.0.max_stress", 1e8, "regime[1].max_stress"),
        ("regime.0.share", 0, "regime[1].share"),
        ("regime.0.temperature", 600, "regime[1].temperature: 600 °C is outside"),
        ("regime.0.temperature", "250 K", "-23.15 °C is outside"),
        ("regime.0.strain_table", {"file": "a.csv", "unit": "%"}, "max_stress is not used with a strain_table"),
        ("regime", {"ratio": 0}, "[[regime]]"),
        ("regime", [{"name": "a", "max_stress": 1, "ratio": 0}] * 2, "used twice"),
        ("material.name", "25Kh1MF", 'did you mean "25Kh1M1F"?'),
        ("material.poison_ratio", 0.3, 'did you mean "poisson_ratio"?'),
        ("material", {"file": "nowhere.toml"}, "nowhere.toml: cannot be read"),
        ("model.segment", 1e-6, "over the limit of 1000000"),
        ("model.refinement", 50, "model.refinement: the mesh would have"),
        ("model.refinement", 1.5, "whole number"),
        ("model.tip", "sharp", "'converged' or 'published'"),
        ("format", 2, "upgrade Striation"),
    ],
)
def test_bad_case(cylinder, path, value, message):
    with pytest.raises(striation.InputError, match=re.escape(message)):
        striation.load_case(changed(cylinder, path, value))


def dotted_keys(table, prefix=""):
    for key, value in table.items() if isinstance(table, dict) else enumerate(table):
        yield f"{prefix}{key}"
        if isinstance(value, dict | list):
            yield from dotted_keys(value, f"{prefix}{key}.")


def test_any_wrong_value_is_an_input_error_or_harmless(cylinder, s355):
    rng, refused = random.Random(0), 0
    junk = [None, "", "x", "1e999 mm", -1, 0, 1e308, 10**400, 1e-300, True, [], [[]], ["a"], {}, {"a": 1}]
    curve = {"strain": [0.001, 0.01], "stress": [211.6, 400]}
    cylinder["regime"][0]["temperature"] = 20
    cases = [cylinder | {"material": m} for m in (s355, s355 | {"strain_life": LIVES, "cyclic_curve": curve})]
    for case in rng.choices([cylinder, *cases], k=1500):
        try:
            striation.load_case(changed(case, rng.choice(list(dotted_keys(case))), rng.choice(junk)))
        except striation.InputError as error:
            refused += str(error).startswith("case: ")
    assert refused > 1300
