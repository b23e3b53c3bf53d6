import re

import numpy as np
import pytest

import striation
from sample_cases import LIVES, changed
from striation.materials.library import built_in_files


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
