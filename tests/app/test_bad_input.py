import random
import re

import numpy as np
import pytest

import striation
from sample_cases import LIVES, changed
from striation.materials.library import built_in_files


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


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("young_modulus", 211.6, '"200 GPa"'),
        ("poisson_ratio", 0.5, "material.poisson_ratio"),
        ("cyclic_curve", {"strain": [0.001, 0.01, 0.02], "stress": [211.6, 400, 390]}, "falls from 400 to 390"),
        ("cyclic_curve", {"strain": [0.1, 1], "stress": [211.6, 400]}, "fractions or %"),
        ("cyclic_curve", {"strain": [0.001], "stress": [211.6, 400]}, "1 strains and 2 stresses"),
        ("cyclic_curve", None, "has no cyclic_curve"),
        ("cyclic_curve.strength_coefficient", 0.6, "check the units"),
        ("strain_life.strength_exponent", 0.089, "must be negative"),
        ("strain_life.fatigue_ductility", None, "needs fatigue_ductility"),
        ("strain_life", LIVES | {"cycles": [[100, 1e6]]}, "it must fall"),
        ("strain_life", LIVES | {"cycles": [[100]]}, "one life for each of the 2 amplitudes"),
        ("strain_life", LIVES | {"unit": "fraction"}, "10% to 100%"),
        ("strain_life", LIVES | {"measure": None}, "say what the amplitudes are"),
    ],
)
def test_bad_material(cylinder, s355, path, value, message):
    with pytest.raises(striation.InputError, match=re.escape(message)):
        striation.load_case(cylinder | {"material": changed(s355, path, value)})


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


def test_a_copy_of_the_built_in_file_is_a_users_material(table_case):
    expected = striation.run(table_case).cycles
    table_case.with_name("steel.toml").write_bytes(built_in_files()["25Kh1M1F"].read_bytes())
    table_case.write_text(table_case.read_text().replace('name = "25Kh1M1F"', 'file = "steel.toml"'))
    assert striation.run(table_case).cycles == expected


def test_material_tables_from_files_and_uniaxial_lives(cylinder, s355, tmp_path):
    (tmp_path / "curve.csv").write_text("Strain (%),Stress (GPa)\n0,0\n0.1,0.2116\n1,0.4\n")
    (tmp_path / "lives.csv").write_text("temperature_c,1,0.1\n600,50,1e5\n20,100,1e6\n")
    s355["cyclic_curve"] = {"file": str(tmp_path / "curve.csv"), "unit": "%"}
    s355["strain_life"] = {"file": str(tmp_path / "lives.csv"), "unit": "%", "measure": "uniaxial"}
    life = striation.load_case(cylinder | {"material": s355}).materials[0].strain_life.curve(20)
    assert life.strain_amplitude == pytest.approx(np.array([0.001, 0.01]) - np.array([211.6, 400]) / 211_600 * 0.4 / 3)
    assert life.cycles.tolist() == [1e6, 100]
