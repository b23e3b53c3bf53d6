import re

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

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
        ("format", 3, "upgrade Striation"),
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


JUNK = [None, "", "x", "1e999 mm", -1, 0, 1e308, 10**400, 1e-300, True, [], [[]], ["a"], {}, {"a": 1}]
CURVE = {"strain": [0.001, 0.01], "stress": [211.6, 400]}
FLOATS = st.floats()
SCALARS = st.booleans() | st.integers() | FLOATS | st.text(max_size=8)


@pytest.fixture
def places(cylinder, s355):
    """Every key of three cases, each with its case."""
    cylinder["regime"][0]["temperature"] = 20
    cases = [cylinder | {"material": m} for m in (s355, s355 | {"strain_life": LIVES, "cyclic_curve": CURVE})]
    return [(case, key) for case in (cylinder, *cases) for key in dotted_keys(case)]


def is_refused(case):
    """Any other exception is a fault."""
    try:
        striation.load_case(case)
    except striation.InputError as error:
        return str(error).startswith("case: ")
    return False


def test_junk_is_nearly_always_refused(places):
    cases = [changed(case, key, junk) for case, key in places for junk in JUNK]
    assert np.mean([is_refused(case) for case in cases]) > 1300 / 1500


@pytest.mark.parametrize(
    ("key", "junk"), [("material.cyclic_curve.strain", []), ("material.cyclic_curve.strain.1", 1e308)]
)
def test_junk_among_the_strains_of_a_curve_is_refused(cylinder, s355, key, junk):
    assert is_refused(changed(cylinder | {"material": s355 | {"cyclic_curve": CURVE}}, key, junk))


# The fixture is only read.
@pytest.mark.slow
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    value=SCALARS
    | st.lists(SCALARS, min_size=1, max_size=3)
    | st.dictionaries(st.text(max_size=8), SCALARS, max_size=2)
)
def test_any_wrong_value_is_an_input_error_or_harmless(places, value):
    for place in places:
        try:
            striation.load_case(changed(*place, value))
        except striation.InputError as error:
            assert str(error).startswith("case: "), place[1]
