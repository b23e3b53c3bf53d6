"""Reading a workbook's sheets as lines of tab-separated cells.

The readers give a cell's stored value alone. So what only its formula or format shows is first turned into text, which
is then read as it looks or refused as a number: a superscript, a share shown in %, an error, a stale formula.
"""

import io
import re
import zipfile
from collections.abc import Sequence
from datetime import timedelta
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from striation.errors import InputError

MAX_UNPACKED_BYTES = 300_000_000
MAX_CELLS = 50_000_000
_FIRST_DAY, _LAST_DAY = 10_000, 1_000_000  # of a date in an xls file; a smaller number is a time or a duration
_TAG = r"(?:\w+:)?"
_CELL = re.compile(rf"<({_TAG})c (?P<attributes>[^>]*)(?<!/)>(?P<body>.*?)</\1c>", re.S)
_FORMULA = re.compile(rf"<{_TAG}f(?: [^>]*)?(?:/>|>([^<]*)<)")
_VALUE = re.compile(rf"<{_TAG}v(?: [^>]*)?>([^<]*)<")
_RAISED_RUN = re.compile(rf'(<{_TAG}vertAlign val="superscript"/>(?:<(?!{_TAG}t[ >])[^>]*>)*<{_TAG}t(?: [^>]*)?>)')

Rows = Sequence[Sequence[object]]


def read_workbook(path: Path, content: bytes) -> tuple[dict[str, list[str]], list[str]]:
    """Return the lines of each sheet, and the words in its cell formats and comments, which may be units."""
    try:
        sheets, formats = _zipped(path, content) if content.startswith(b"PK") else _xls(content)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # a damaged file can fail in any layer of a reader, and one of them panics
        raise InputError(
            f"{path}: is not a workbook that can be read, or is encrypted; save it again as .xlsx or .csv"
        ) from None
    words = [word for code in formats for word in re.findall(r'"([^"]+)"', re.sub(r"(\\.)+", _quoted, code))]
    return {name: ["\t".join(map(_text, row)) for row in rows] for name, rows in sheets.items()}, words


def _quoted(escaped: re.Match[str]) -> str:
    return f'"{escaped[0][1::2]}"'


def _text(value: object) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return " ".join(str(value).replace('"', "'").split())


def _zipped(path: Path, content: bytes) -> tuple[dict[str, Rows], list[str]]:
    from python_calamine import CalamineWorkbook

    archive, formats = zipfile.ZipFile(io.BytesIO(content)), list[str]()
    if sum(item.file_size for item in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(f"{path}: unpacks to over {MAX_UNPACKED_BYTES // 10**6} MB; save the table as .csv")
    parts = {name: archive.read(name).decode() for name in archive.namelist() if name.endswith((".xml", ".rels"))}
    if "content.xml" in parts:
        parts["content.xml"] = _marked_ods(parts["content.xml"])
        parts["mimetype"] = archive.read("mimetype").decode()
    else:
        stale = bool(re.search(r'fullCalcOnLoad="(1|true)"', parts["xl/workbook.xml"]))
        formats = _xlsx_formats(parts.get("xl/styles.xml", ""))
        percent = {str(style) for style, code in enumerate(formats) if _shows_percent(code)}
        remarks = [re.sub("<[^>]*>", " ", xml) for name, xml in parts.items() if re.match(r"xl/comments.*\.xml$", name)]
        formats += ['"' + " ".join(remark.replace('"', " ").split()) + '"' for remark in remarks]
        for name, xml in parts.items():
            xml = _RAISED_RUN.sub(r"\1^", xml) if "superscript" in xml else xml
            parts[name] = _marked_xlsx(path, xml, percent, stale) if "sheetData" in xml else xml
    with zipfile.ZipFile(marked := io.BytesIO(), "w") as copy:
        for name, xml in parts.items():
            copy.writestr(name, xml)
    book = CalamineWorkbook.from_filelike(io.BytesIO(marked.getvalue()))
    return {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}, formats


def _shows_percent(number_format: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def _xlsx_formats(styles: str) -> list[str]:
    """Return the number format of each cell style."""
    root = ElementTree.fromstring(styles or "<none/>")
    codes = {"9": "%", "10": "%"} | {
        element.get("numFmtId"): element.get("formatCode") for element in root.iterfind(".//{*}numFmt")
    }
    return [codes.get(style.get("numFmtId")) or "" for style in root.iterfind("{*}cellXfs/{*}xf")]


def _marked_xlsx(path: Path, xml: str, percent_styles: set[str], stale: bool) -> str:
    """Rewrite errors, uncalculated formulas and percentages in a sheet's XML as the text that a user would see.

    `stale` says that the program which wrote the workbook calculated nothing, and so may have stored zeros.
    """
    columns = set(re.findall(r' r="([A-Z]+)', xml))
    last_row = int((re.findall(r'row r="(\d+)', xml) or ["0"])[-1])
    if max((int(column, 36) - int("9" * len(column), 36) for column in columns), default=0) * last_row > MAX_CELLS:
        raise InputError(f"{path}: has cells far outside its table; clear them, or save the table as .csv")
    styled = any(f' s="{style}"' in xml for style in percent_styles)
    if not (styled or 't="e"' in xml or _FORMULA.search(xml)):
        return xml
    cells = [(cell, _attribute(cell, "r"), _VALUE.search(cell["body"])) for cell in _CELL.finditer(xml)]
    filled = {place for cell, place, value in cells if (value and value[1]) or "is>" in cell["body"]}
    calculated = {
        place.rstrip("0123456789")
        for cell, place, value in cells
        if value and value[1] not in ("", "0") and _FORMULA.search(cell["body"])
    }

    def shown(cell: re.Match[str], place: str, value: str) -> str | None:
        kind = _attribute(cell, "t")
        if kind == "e":
            return value
        if (formula := _FORMULA.search(cell["body"])) and (stale or not value):
            text = formula[1] or ""
            inputs = set(re.findall(r"[A-Z]+\d+", text.replace("$", "")))
            gives_nothing = re.search('""|&quot;&quot;', text) and not (inputs & filled or re.search("[!:]", text))
            if not value and (gives_nothing or (kind == "str" and not stale)):
                return ""
            if not value or (value == "0" and place.rstrip("0123456789") not in calculated):
                return f"={text}"
        if value and kind in ("", "n") and _attribute(cell, "s") in percent_styles:
            return f"{100 * float(value):g}%"
        return None

    pieces, end = [], 0
    for cell, place, value in cells:
        if (text := shown(cell, place, value[1] if value else "")) is not None:
            tag, where = cell[1], f' r="{place}"' * bool(place)
            pieces += [
                xml[end : cell.start()],
                f'<{tag}c{where} t="inlineStr"><{tag}is><{tag}t>{text}</{tag}t></{tag}is></{tag}c>',
            ]
            end = cell.end()
    return "".join([*pieces, xml[end:]])


def _attribute(cell: re.Match[str], name: str) -> str:
    return f" {cell['attributes']}".partition(f' {name}="')[2].partition('"')[0]


def _marked_ods(xml: str) -> str:
    for name, body in re.findall(r'<style:style [^>]*style:name="([^"]+)"[^>]*(?<!/)>(.*?)</style:style>', xml, re.S):
        if re.search(r'text-position="(super|[1-9])', body):
            xml = xml.replace(span := f'<text:span text:style-name="{name}">', f"{span}^")

    def marked(cell: re.Match[str]) -> str:
        attributes, text = cell[1], re.sub("<[^>]*>", "", cell[2] or "")
        unstored = "table:formula=" in attributes and not (text or "office:value-type" in attributes or cell[2])
        if not (unstored or re.search('value-type="(percentage|error)"', attributes)):
            return cell[0]
        repeated = "".join(re.findall(r' table:number-columns-repeated="\d+"', attributes))
        shown = "=formula" if unstored else text or "%"
        return f'<table:table-cell{repeated} office:value-type="string"><text:p>{shown}</text:p></table:table-cell>'

    if not re.search('table:formula=|value-type="(percentage|error)"', xml):
        return xml
    return re.sub(r"<table:table-cell( [^>]*?)(?:/>|>(.*?)</table:table-cell>)", marked, xml, flags=re.S)


def _xls(content: bytes) -> tuple[dict[str, Rows], list[str]]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    formats = [getattr(book.format_map.get(style.format_key), "format_str", None) or "" for style in book.xf_list]

    def shown(sheet: Any, row: int, column: int) -> object:
        cell = sheet.cell(row, column)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < _LAST_DAY:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment if cell.value >= _FIRST_DAY else timedelta(milliseconds=round(cell.value * 86_400_000))
        if cell.ctype == xlrd.XL_CELL_NUMBER and _shows_percent(formats[cell.xf_index]):
            return f"{100 * cell.value:g}%"
        value = cell.value
        for start, font in reversed(sheet.rich_text_runlist_map.get((row, column), [])):
            value = f"{value[:start]}^{value[start:]}" if book.font_list[font].escapement == 1 else value
        return value

    sheets: dict[str, Rows] = {
        sheet.name: [[shown(sheet, row, at) for at in range(sheet.row_len(row))] for row in range(sheet.nrows)]
        for sheet in book.sheets()
    }
    return sheets, formats
