import re

import numpy as np
import pytest

import striation
from sample_files import saved
from striation.case.reading.material_tables import load_cyclic_curve, load_lives
from striation.case.reading.regime_tables import load_k_table, load_residual, load_strain_table, load_temperatures
from striation.meshing.sections.shapes import cylinder

CLEAN = "x_mm,4,12.5\n0.05,0.4717,1.1165\n0.155,0.0788,0.193\n"


def load(tmp_path, text, encoding="utf-8", columns=None):
    table = load_strain_table(saved(tmp_path, text, columns, encoding), "%")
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
        ("# all in cm\nx,0.4,1.25\n0.005,0.4717,1.1165\n0.0155,0.0788,0.193", "utf-8"),
        (",x,,4,12.5,\n,0.05,,0.4717,1.1165,\n,0.155,,0.0788,0.193,", "utf-8"),
        ("x,a=4,a = 12.5 mm\nmm,%,%\n0.05,0.4717,1.1165 # tip\n0.155,0.0788,0.193\n\nChecked on 3 May", "utf-8"),
        ("# x 4 12.5\n0.05 0.4717 1.1165\n0.155 0.0788 0.193", "utf-8"),
    ],
)
def test_files_as_people_save_them(tmp_path, text, encoding):
    expected = [4, 12.5, 0.05, 0.155, 0.004717, 0.000788, 0.011165, 0.00193]
    assert load(tmp_path, text, encoding) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no rows"),
        ("0.05,1,2\n", "has no header row"),
        ("x,4,8\n", "line 1: no rows"),
        ("x,4,8\nO.05,1,2\n0.15,1,2", 'line 2: column 1 holds "O.05"'),
        ("x,4,8\n0.05,,2", "line 2: column 2 holds nothing"),
        ("x,4,8\n0.05,1,nan", 'line 2: column 3 holds "nan"'),
        ("x,4,8\n0.05,1", "line 2: column 3 holds nothing"),
        ("x,4,8\n0.05,1,2,5", "line 2: 4 cells under 3 headings"),
        ("x 4 8\n0.05 1 2\n0.1 1 2\n0.15 2", "line 4: 2 cells under 3 headings"),
        ("Amplitudes in microstrain\nx,4,8\n0.05,1,2", "make them agree"),
        ("x,4,8\n0.05,1,2\n0.05,1,2", "line 3: repeats the x of line 2"),
        ("x,4,4\n0.05,1,2", "same heading"),
        ("x,4,long\n0.05,1,2", '"long" must be a crack length'),
        ("x,4,8\n0.05,-1,2", "line 2: an amplitude of -1%"),
        ("x;4;8\n1;1,234;2", '"1,234" is ambiguous'),
        ("x;4;8\n0,05;1.234;2", "is ambiguous"),
        ("Strain range, %\nx,4,8\n0.05,1,2", "must hold amplitudes"),
        ("x,4,8\n0.05,0.01,0.02", "check the unit"),
        ("x,4,8\n#DIV/0!,1,2\n0.15,1,2", 'line 2: column 1 holds "#DIV/0!"'),
        ("x_cm,4,8\n0.05,1,2", "give each crack length its unit"),
        ("# lengths in cm\nx,4,8\n0.05,1,2", "x has no unit"),
        ("x_kg,4,8\n0.05,1,2", "not a unit of length"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_refused(tmp_path, text, message):
    with pytest.raises(striation.InputError, match=re.escape(message)):
        load(tmp_path, text)


def test_columns_take_the_place_of_absent_or_unknown_headings(tmp_path):
    rows, columns = CLEAN.partition("\n")[2], ["x (mm)", "4", "12.5"]
    with pytest.raises(striation.InputError, match=re.escape('columns = ["x (mm)", "4", "8"]')):
        load(tmp_path, rows)
    for text in (rows, "V1,V2,V3\n" + rows, "Abstand,4,12.5\n" + rows):
        assert load(tmp_path, text, columns=columns) == load(tmp_path, CLEAN)
    with pytest.raises(striation.InputError, match="has 3 columns, but 2 are named"):
        load(tmp_path, rows, columns=columns[:2])


def test_lives_as_a_ukrainian_spreadsheet_saves_them(tmp_path):
    text = "Температура, °С;0,1;1\n500;4·10^6;1 000\n20;4,0E+07;2×10³\n"
    temperatures, amplitudes, cycles = load_lives(saved(tmp_path, text, encoding="utf-16"), "%")
    assert [*temperatures, *amplitudes, *cycles.ravel()] == [500, 20, 0.001, 0.01, 4e6, 1000, 4e7, 2000]


def test_lives_in_other_units(tmp_path):
    temperatures, _, cycles = load_lives(saved(tmp_path, "Lives in thousands, at °F\nT,0.1%,1%\n212,40,2"), "%")
    assert [*temperatures, *cycles.ravel()] == pytest.approx([100, 40_000, 2000])
    with pytest.raises(striation.InputError, match="reversals"):
        load_lives(saved(tmp_path, "Reversals to failure\nT,0.1,1\n20,40,2"), "%")


@pytest.mark.parametrize(
    ("text", "x_unit", "stress_unit"),
    [
        ("Measured stress along x\nspecimen,Stress,x,note\nA,10,5,checked\nB,-20,0\n", 1, 1),
        ("specimen, x, stress\nX, 5, 10\nX, 0, -20", 1, 1),
        ("x,stress\nin,ksi\n5,10\n0,-20", 25.4, 6.894757),
        ("x\tstress\n[cm]\t[kgf/mm^2]\n5\t10\n0\t-20", 10, 9.80665),
        ("x stress\n(cm) (ksi)\n5 10\n0 -20", 10, 6.894757),
        ("x (in)  residual stress (ksi)\n5  10\n0  -20", 25.4, 6.894757),
        ("# Units: in, ksi\nx,stress\n5,10\n0,-20", 25.4, 6.894757),
        ("x,stress\n5,10\n0,-20\n# x in inches and stress in ksi", 25.4, 6.894757),
        ("x (mm),stress\n5,10\n0,-20\nAll stresses are in ksi", 1, 6.894757),
        ("Weld 7 in air, round bar of 2 m, E = 200 GPa\nx,stress\n5,10\n0,-20", 1, 1),
        ("Width;50;mm\nYield (MPa);400\n\nx;stress;\n5;10;\n0;-20;", 1, 1),
        ("x\t\tstress\n5\t\t10\n0\t-20", 1, 1),
    ],
)
def test_a_unit_is_honoured_wherever_it_stands(tmp_path, text, x_unit, stress_unit):
    expected = np.array([[0, -20], [5, 10]]) * [x_unit, stress_unit]
    assert np.array(load_residual(saved(tmp_path, text))) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,force (kN)\n0,1\n5,2", 'no column is headed "stress"'),
        ("x,stress (kN)\n0,1\n5,2", "not a unit of stress"),
        ("x,stress\nmm,tsi\n0,1\n5,2", "not a unit of stress"),
        ("# stress (tsi)\nx,stress\n0,1\n5,2", '"tsi"'),
        ("# stress in ksi\nx,stress (MPa)\n0,1\n5,2", "several units"),
        ("Plate of 2 in, yield 50 ksi\nx,stress\n0,1\n5,2", "has no unit"),
        ("Values x 10^3\nx,stress\n0,1\n5,2", "x 10^3"),
        ("stress in 10^7 Pa\nx (mm),stress\n0,1\n5,2", "10^7"),
        ("x (in),stress\n0,1\n5,2", "stress has no unit"),
        ('x ("),stress\n0,1\n5,2', "not a unit of length"),
        ("x,stress,stress\n0,1,1\n5,2,2", 'columns = ["x", "stress", ""]'),
        ("x,stress\n0,1\nsecond weld\n5,2", "line 3"),
    ],
)
def test_a_unit_is_never_guessed(tmp_path, text, message):
    with pytest.raises(striation.InputError, match=re.escape(message)):
        load_residual(saved(tmp_path, text))


def test_columns_cannot_overrule_the_files_own_unit(tmp_path):
    text = "Tiefe (cm),Sxx (ksi)\n0,1\n5,2"
    assert load_residual(saved(tmp_path, text, ["x", "stress"]))[1] == pytest.approx((50, 13.789514))
    with pytest.raises(striation.InputError, match="several units"):
        load_residual(saved(tmp_path, text, ["x", "stress (MPa)"]))


@pytest.mark.parametrize(
    ("text", "ratio"),
    [
        ("a,Kmax,Kmin\n1,10,2\n4,20,4", None),
        ("Crack length (mm),ΔK (MPa√m)\n1,8\n4,16", 0.2),
        ("a,dK,R\n1,8,0.2\n4,16,0.2", None),
        ("2a,K range,K max\n2,8,10\n8,16,20", None),
    ],
)
def test_k_as_its_extremes_or_as_a_range(tmp_path, text, ratio):
    table, doubtful = load_k_table(saved(tmp_path, text), "MPa*sqrt(m)", ratio, None)
    assert [*table.crack_lengths, *table.k_max[0], *table.k_min[0]] == pytest.approx([1, 4, 10, 20, 2, 4])
    assert not doubtful


@pytest.mark.parametrize("text", ["a,k_max,R\n1,10,0.1", "# R = .1\na,k_max\n1,10", "a,k_max,delta_k\n1,10,9"])
def test_a_k_tables_own_ratio_is_not_overruled(tmp_path, text):
    with pytest.raises(striation.InputError, match="has its own R"):
        load_k_table(saved(tmp_path, text), "MPa√m", 0.5, None)


def test_columns_rename_symbols_but_not_what_is_known_to_differ(tmp_path):
    table, _ = load_k_table(saved(tmp_path, "c,K\n1,10\n4,20", ["length", "k_max"]), "MPa√m", 0, None)
    assert table.k_max.tolist() == [[10, 20]]
    for header in ("2a,K", "a,dK"):
        with pytest.raises(striation.InputError, match="name it so"):
            load_k_table(saved(tmp_path, f"{header}\n1,10\n4,20", ["length", "k_max"]), "MPa√m", 0, None)


def test_a_range_of_k_that_reaches_below_zero_warns(tmp_path):
    table = {"file": str(saved(tmp_path, "length,delta_k\n1,20\n9,60").path), "unit": "MPa*sqrt(m)"}
    case = {"crack": {"initial": 1, "final": 9}, "material": {"name": "S355"}, "model": {"method": "generic"}}
    result = striation.run(case | {"regime": [{"k_table": table, "ratio": -1}]})
    assert result.regimes[0].k_max_mpa_sqrt_m == pytest.approx([10, 30]) and "range-below-zero" in result.warning_codes


def test_a_cyclic_curve_takes_its_headings_unit_of_strain(tmp_path):
    file = saved(tmp_path, "Strain amplitude (µε),Stress amplitude (ksi)\n2000,50\n1000,29")
    assert np.ravel(load_cyclic_curve(file, None)) == pytest.approx([0.001, 0.002, 199.948, 344.738], rel=1e-5)
    with pytest.raises(striation.InputError, match="make them agree"):
        load_cyclic_curve(file, "%")


def test_temperatures_and_times_in_a_titles_units(tmp_path):
    times, field = load_temperatures(
        saved(tmp_path, "Temperature (K), time in min\nx,0,2\n0,300,400\n9,300,500"), cylinder(9, 9)
    )
    assert [*times, *field.values[1]] == pytest.approx([0, 120, 126.85, 226.85])


@pytest.mark.parametrize(
    ("encoding", "title", "name"),
    [
        ("utf-8-sig", "Ротор", "Р2МА"),
        ("cp1251", "Ротор К-300, 535 °С", "25Х1М1Ф"),
        ("cp1252", "Größe Ø 20 × 3 à 535 °C", "R2MA"),
    ],
)
def test_a_case_file_from_windows(table_case, encoding, title, name):
    expected, text = striation.run(table_case).cycles, table_case.read_text().replace("[bold]$x^$", title)
    table_case.write_bytes(text.replace("25Kh1M1F", name).replace("\n", "\r\n").encode(encoding))
    result = striation.run(table_case)
    assert (result.cycles, result.title) == (expected, title)


def test_validate_shows_how_each_file_was_understood(command, table_case):
    out = command("validate", table_case)[1]
    assert re.search(r"table.csv: \d+ rows, from line \d+ to \d+", out)
    assert "length in the headings: 4 to 12 mm" in out and re.search(r"strain in columns 2 to 4: .* to .* %", out)
