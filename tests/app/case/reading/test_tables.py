import re

import pytest

import striation
from striation.case.reading.histories import load_history
from striation.case.reading.regime_tables import load_strain_table
from striation.case.reading.tables.finding import read_table
from striation.case.reading.units import TEMPERATURE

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
        ("Strain range, %\nx,4,8\n0.05,1,2", "must hold amplitudes"),
        ("x,4,8\n0.05,0.01,0.02", "check the unit"),
        ("x,4,8\n#DIV/0!,1,2\n0.15,1,2", 'line 2: column 1 holds "#DIV/0!"'),
        ("x_cm,4,8\n0.05,1,2", "give each crack length its unit"),
        ("x_kg,4,8\n0.05,1,2", "not a unit of length"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_refused(tmp_path, text, message):
    with pytest.raises(striation.InputError, match=re.escape(message)):
        load(tmp_path, text)


def workbook(path, *sheets, percent=False):
    import openpyxl

    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        if percent:
            sheet["B2"].number_format = "0.00%"
    book.save(path)
    return path


def test_a_workbook_with_a_title_and_a_margin(tmp_path):
    rows = [["Амплітуди"], [], [None, "x (mm)", 4, 12.5], [None, 0.05, 0.4717, "1,1165"], [None, 0.155, 0.0788, 0.193]]
    table = load_strain_table(workbook(tmp_path / "a.xlsx", rows), "%")
    assert [*table.crack_lengths, *table.distances, *table.strain_amplitude.ravel()] == load(tmp_path, CLEAN)


@pytest.mark.parametrize(
    ("sheets", "percent", "message"),
    [
        ([[["x", 4], [0.05, "=1+1"]]], False, 'line 2: column 2 holds "=1+1"'),
        ([[["x", 4], [0.05, 0.01]]], True, 'line 2: column 2 holds "1%"'),
        ([[["x", 4], [0.05, 1]]] * 2, False, "several sheets"),
    ],
)
def test_doubtful_workbooks(tmp_path, sheets, percent, message):
    with pytest.raises(striation.InputError, match=re.escape(message)):
        load_strain_table(workbook(tmp_path / "a.xlsx", *sheets, percent=percent), "%")


def test_lives_as_a_ukrainian_spreadsheet_saves_them(tmp_path):
    (tmp_path / "a.csv").write_text("Температура, °С;0,1;1\n500;4·10^6;1 000\n20;4,0E+07;2×10³\n", "utf-16")
    table = read_table(tmp_path / "a.csv", ["temperature"])
    assert table.values.tolist() == [[20, 4e7, 2000], [500, 4e6, 1000]]
    assert table.quantities(0, ["temperature"], TEMPERATURE).tolist() == [20, 500]


@pytest.mark.parametrize(
    "text",
    [
        "100.5\n-20\n",
        "Test 7\n\nSpannung [N/mm²];\n100,5;\n−20;\n",
        "stress_gpa\n0.1005\n-0.02",
        '"Stress, MPa"\n"100,5"\n-2,0E+01',
    ],
)
def test_histories(tmp_path, text):
    (tmp_path / "a.csv").write_text(text, "utf-8")
    kinds = load_history(tmp_path / "a.csv", None)
    assert (kinds.max_stress[0], kinds.min_stress[0]) == pytest.approx((100.5, -20))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,stress\n0,100\n1,20", "line 2: has several columns"),
        ("0,100.5\n1,20.5", "line 1"),
        ("stress\n1,234\n-20", 'line 2: "1,234" is ambiguous'),
        ("stress\n100\nn/a\n20", 'line 3: column 1 holds "n/a"'),
        ("stress\nNaN\n100\n20", 'line 2: column 1 holds "NaN"'),
        ("stress\nO.5\n100\n20", 'line 2: column 1 holds "O.5"'),
        ("stress\n#Н/Д\n100\n20", "line 2"),
        ("stress\nabout 90\n100\n20", "line 2"),
        ('stress\n100\n""\n20', "line 3: column 1 holds nothing"),
        ("time_s,stress_MPa\n0,20\n1,180", "several columns"),
        ("0,20\n1,180\n2,35", "several columns"),
        ("Stress in ksi\nstress (MPa)\n100\n20", "several units"),
        ("force (kN)\n100\n20", "not a unit of stress"),
        ("stress\n1e8\n0", "give the history's unit"),
    ],
)
def test_doubtful_histories(tmp_path, text, message):
    (tmp_path / "a.csv").write_text(text, "utf-8")
    with pytest.raises(striation.InputError, match=re.escape(message)):
        load_history(tmp_path / "a.csv", None)


def test_a_case_file_from_windows(table_case):
    expected = striation.run(table_case).cycles
    table_case.write_bytes(table_case.read_text().replace("25Kh1M1F", "Р2МА").replace("\n", "\r\n").encode("utf-8-sig"))
    assert striation.run(table_case).cycles == expected


def test_named_columns_in_any_order_among_others(tmp_path):
    (tmp_path / "a.csv").write_text("Measured stress along x\nspecimen,Stress,x,note\nA,10,5,checked\nB,-20,0\n")
    assert read_table(tmp_path / "a.csv", ["x"], ["stress"]).values.tolist() == [[0, -20], [5, 10]]


@pytest.mark.parametrize(
    ("heading", "megapascals"),
    [
        ("stress/ksi", 6.894757),
        ("Stress (ksi) at gauge A", 6.894757),
        ("Stress in ksi\nvalue", 6.894757),
        ("stress, kgf/mm2", 9.80665),
        ("кгс/мм2", 9.80665),
    ],
)
def test_a_historys_unit_is_found_anywhere_in_its_heading(tmp_path, heading, megapascals):
    (tmp_path / "a.csv").write_text(f"{heading}\n1\n0\n", "utf-8")
    assert load_history(tmp_path / "a.csv", None).max_stress[0] == pytest.approx(megapascals)
