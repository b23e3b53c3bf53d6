import re

import pytest

import striation
from striation.case.regime_tables import load_strain_table

CLEAN = "x_mm,4,12.5\n0.05,0.4717,1.1165\n0.155,0.0788,0.193\n"


def load(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "таблиця 1.csv"
    path.write_bytes(text.encode(encoding))
    table = load_strain_table(path, "%")
    return [*table.crack_lengths, *table.distances, *table.strain_amplitude.ravel()]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN, "utf-8-sig"),
        (CLEAN.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
        ("Амплітуди, %\n\n" + CLEAN.replace(",", ";").replace(".", ",") + ";;\n", "cp1251"),
        ("x, l and strain für Stahl\n" + CLEAN.replace(",", " , ").replace("x_mm", "X (mm)"), "cp1252"),
        (CLEAN.replace(",", "   "), "utf-8"),
        ("x,12.5,4\n0.155,1.93·10^−1,7.88E-02\n0.05,1.1165,0.4717", "utf-8"),
        ("x [cm],0.4 cm,1.25 cm\n0.005,0.4717,1.1165\n0.0155,0.0788,0.193", "utf-8"),
    ],
)
def test_files_as_people_save_them(tmp_path, text, encoding):
    expected = [4, 12.5, 0.05, 0.155, 0.004717, 0.000788, 0.011165, 0.00193]
    assert load(tmp_path, text, encoding) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "has no header row"),
        ("0.05,1,2\n", "has no header row"),
        ("x,4,8\n", "line 1: no rows"),
        ("x,4,8\nO.05,1,2\n0.15,1,2", 'line 2: column 1 holds "O.05"'),
        ("x,4,8\n0.05,,2", "line 2: column 2 holds nothing"),
        ("x,4,8\n0.05,1,nan", 'line 2: column 3 holds "nan"'),
        ("x,4,8\n0.05,1", "line 2: 2 cells under 3 headings"),
        ("x,4,8\n0.05,1,2\n0.05,1,2", "line 3: repeats the x of line 2"),
        ("x,4,4\n0.05,1,2", "same heading"),
        ("x,4,long\n0.05,1,2", '"long" must be a crack length'),
        ("x,4,8\n0.05,-1,2", "line 2: an amplitude of -1%"),
        ("x;4;8\n1;1,234;2", '"1,234" is ambiguous'),
        ("x;4;8\n0,05;1.234;2", "is ambiguous"),
        ("x_cm,4,8\n0.05,1,2", "give each crack length its unit"),
        ("x_kg,4,8\n0.05,1,2", "not a unit of length"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_refused(tmp_path, text, message):
    with pytest.raises(striation.InputError, match=re.escape(message)):
        load(tmp_path, text)
