import re
import zipfile

import openpyxl
import pytest
import xlsxwriter
import xlwt

import striation
from striation.case.reading.histories import load_history
from striation.case.reading.regime_tables import load_residual
from striation.case.reading.tables.reading import TableFile

ROWS = [["Залишкові напруження"], [], [None, "x (cm)", None, "stress"], [None, 0.5, None, "1,5"], [None, 1, None, -20]]
EXPECTED = [(5, 1.5), (10, -20)]


def xlsx(folder, *sheets, finish=lambda book, sheet: None):
    with xlsxwriter.Workbook(folder / "a.xlsx") as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        finish(book, sheet)
    return TableFile(folder / "a.xlsx")


def xls(folder, rows, finish=lambda sheet: None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("one", cell_overwrite_ok=True)
    for number, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.write(number, column, value)
    finish(sheet)
    book.save(folder / "a.xls")
    return TableFile(folder / "a.xls")


def ods(folder, rows):
    def cell(value):
        if isinstance(value, str) and value.startswith("<table:"):
            return value
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        return (
            "<table:table-cell/>"
            if value is None
            else f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        )

    spaces = " ".join(
        f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{prefix}:1.0"'
        for prefix in ("office", "table", "text", "style")
    )
    body = "".join(f"<table:table-row>{''.join(map(cell, row or [None]))}</table:table-row>" for row in rows)
    with zipfile.ZipFile(folder / "a.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:automatic-styles><style:style style:name="T1">'
            '<style:text-properties style:text-position="super 58%"/></style:style></office:automatic-styles>'
            "<office:body>"
            f'<office:spreadsheet><table:table table:name="one">{body}</table:table></office:spreadsheet></office:body>'
            "</office:document-content>",
        )
    return TableFile(folder / "a.ods")


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_a_workbook_with_a_title_a_margin_and_an_empty_column(tmp_path, write):
    assert load_residual(write(tmp_path, ROWS)) == EXPECTED


def test_superscripts_are_read(tmp_path):
    rows = [["x", "stress"], [0, 1], [1, 0]]
    raised = xlwt.easyfont("escapement superscript")
    files = [
        xlsx(
            tmp_path, rows, finish=lambda b, s: s.write_rich_string("B3", "10", b.add_format({"font_script": 1}), "2")
        ),
        xls(tmp_path, rows, lambda sheet: sheet.write_rich_text(2, 1, ["10", ("2", raised)])),
        ods(tmp_path, [*rows[:2], [1, '10<text:span text:style-name="T1">2</text:span>']]),
    ]
    assert [load_residual(file)[1] for file in files] == [(1, 100)] * 3


def test_errors_and_shares_are_refused_in_every_format(tmp_path):
    rows, cell = [["stress"], [100], [0], [20]], "<table:table-cell {}><text:p>{}</text:p></table:table-cell>"
    writers = [
        lambda: xlsx(tmp_path, rows, finish=lambda book, sheet: sheet.write_formula("A3", "=1/0", None, "#DIV/0!")),
        lambda: xlsx(
            tmp_path, rows, finish=lambda book, s: s.write("A3", 0.5, book.add_format({"num_format": "0.0%"}))
        ),
        lambda: xls(tmp_path, rows, lambda sheet: sheet.row(2).set_cell_error(0, "#DIV/0!")),
        lambda: xls(tmp_path, rows, lambda sheet: sheet.write(2, 0, 0.5, xlwt.easyxf(num_format_str="0%"))),
        lambda: ods(
            tmp_path, [*rows[:2], [cell.format('office:value-type="percentage" office:value="0.5"', "50%")], [20]]
        ),
        lambda: ods(
            tmp_path, [*rows[:2], [cell.format('office:string-value="" x:value-type="error"', "#DIV/0!")], [20]]
        ),
        lambda: ods(tmp_path, [*rows[:2], ['<table:table-cell table:formula="of:=1+1"/>'], [20]]),
    ]
    for write in writers:
        with pytest.raises(striation.InputError, match="line 3: column 1 holds"):
            load_history(write(), None, None, None)


def test_formulas_count_only_once_calculated(tmp_path):
    rows = [["x (mm)", "stress (MPa)", "ksi"], [0, "=6.895*C2", 30], [40, "=6.895*C3", 0]]
    with pytest.raises(striation.InputError, match=re.escape('line 2: column 2 holds "=6.895*C2", a formula')):
        load_residual(xlsx(tmp_path, rows))
    stored = xlsx(tmp_path, rows, finish=lambda book, sheet: sheet.write_formula("B2", rows[1][1], None, 206.85))
    assert load_residual(stored) == [(0, 206.85), (40, 0)]
    assert load_residual(xlsx(tmp_path, [["x", "stress", "note"], [0, 1, "=A2"], [1, 2, "=A3"]])) == [(0, 1), (1, 2)]


@pytest.mark.parametrize("beside", [None, 300])
def test_a_formula_that_gives_nothing_is_an_empty_row(tmp_path, beside):
    book = openpyxl.Workbook()  # it stores no values, so only the empty input shows that the result is empty
    for row in (["stress"], [100], [20], ['=IF(B4="","",B4)', beside]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    if beside:
        with pytest.raises(striation.InputError, match="never calculated"):
            load_history(TableFile(tmp_path / "a.xlsx"), None, 1, None)
    else:
        assert load_history(TableFile(tmp_path / "a.xlsx"), None, 1, None).stress.tolist() == [100, 20]


def test_the_one_sheet_with_the_table_is_read_in_the_units_of_the_others(tmp_path):
    table = [["x (mm)", "stress"], [0, 1], [1, 2]]
    assert load_residual(xlsx(tmp_path, [["Test", 7], ["Stress in GPa"]], table)) == [(0, 1000), (1, 2000)]
    with pytest.raises(striation.InputError, match="several sheets"):
        load_residual(xlsx(tmp_path, table, table))
    with pytest.raises(striation.InputError, match="several sheets"):
        load_history(
            xlsx(tmp_path, [["Stress (MPa)"], [0], [50]], [["Time", "Axial"], [0, 200], [1, 0]]), None, None, None
        )


def test_a_unit_in_the_cells_format_counts(tmp_path):
    def finish(book, sheet):
        sheet.write_column("A1", [1, 0], book.add_format({"num_format": '0.0 "GPa"'}))

    assert load_history(xlsx(tmp_path, [], finish=finish), None, None, None).stress.tolist() == [1000, 0]


def test_damaged_and_sprawling_workbooks(tmp_path):
    with pytest.raises(striation.InputError, match="far outside"):
        load_residual(xlsx(tmp_path, ROWS, finish=lambda book, sheet: sheet.write("XFD1048576", 1)))
    for file in (xlsx(tmp_path, ROWS), xls(tmp_path, ROWS)):
        file.path.write_bytes(file.path.read_bytes()[:900])
        with pytest.raises(striation.InputError, match="not a workbook that can be read"):
            load_residual(file)
