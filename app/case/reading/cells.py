"""The cells of a table file: text in any usual encoding and with any usual separator, or a workbook."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from striation.case.reading.files import decode, read_bytes
from striation.errors import InputError

MAX_ROWS = 5_000_000
MAX_UNPACKED_BYTES = 300_000_000
_SHEET_ERROR = re.compile(r"#{3,12}|#[A-ZА-ЯІЇЄ][A-ZА-ЯІЇЄÄÖÜ/0']*[!?]?")
_DELIMITERS = "\t;,| "


@dataclass(frozen=True)
class Sheet:
    lines: list[str]
    delimiters: str
    """Those that may part the cells, likeliest first."""
    typed: bool
    """Whether its numbers were stored as numbers, so that a point in them is no thousands separator."""

    def rows(self, first: int, delimiter: str) -> Iterator[tuple[int, list[str]]]:
        """By line number, without empty lines and comments."""
        for number, line in enumerate(self.lines[first - 1 :], first):
            if (cells := split(line, delimiter)) and not is_comment(cells[0]):
                yield number, cells


def read_sheet(path: Path) -> Sheet:
    content = read_bytes(path)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: is an old or encrypted Excel file; save it as .xlsx or .csv")
    if content.startswith(b"PK\x03\x04"):
        return Sheet(_workbook_lines(path, content), "\t", typed=True)
    if max(content.count(b"\n"), content.count(b"\r")) > MAX_ROWS:
        raise InputError(f"{path}: is over the limit of {MAX_ROWS} rows; give a shorter table")
    return Sheet(decode(content, path, legacy=True).split("\n"), _DELIMITERS, typed=False)


def is_comment(cell: str) -> bool:
    """A spreadsheet's error, like #DIV/0! or #Н/Д, starts the same way, and must not pass for one."""
    return cell.startswith("#") and not _SHEET_ERROR.fullmatch(cell)


def split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return line.split()
    try:
        cells = (
            next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
            if '"' in line
            else line.split(delimiter)
        )
    except csv.Error:
        cells = [line]
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _workbook_lines(path: Path, content: bytes) -> list[str]:
    import openpyxl

    try:
        if sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(content)).infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(f"{path}: unpacks to over {MAX_UNPACKED_BYTES // 10**6} MB; save the table as .csv")
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=stored)
                for stored in (True, False)
            )
            sheets = {sheet.title: _sheet_lines(sheet, formulas[sheet.title]) for sheet in values.worksheets}
    except InputError:
        raise
    except Exception:  # a damaged archive can fail in any layer of the reader
        raise InputError(f"{path}: is not a workbook that can be read; save it again as .xlsx or .csv") from None
    filled = {title: lines for title, lines in sheets.items() if any(map(str.isdigit, "".join(lines)))}
    if len(filled) > 1:
        raise InputError(f"{path}: has numbers on several sheets ({', '.join(filled)}); keep one table in a file")
    lines = next(iter(filled.values()), [])
    margin = min((len(line) - len(line.lstrip("\t")) for line in lines if line.strip().count("\t")), default=None)
    return [line.strip("\t") if margin is None else line.removeprefix("\t" * margin) for line in lines]


def _sheet_lines(values: Any, formulas: Any) -> list[str]:
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some writers state a wrong size, which would cut the table short
    rows = zip(values.iter_rows(), formulas.iter_rows(values_only=True), strict=True)
    return ["\t".join(map(_text, cells, written)) for cells, written in rows]


def _text(cell: Any, written: object) -> str:
    """A formula with no stored value, or a share shown in %, stays as it looks and is refused as a number."""
    if cell.value is None:
        return str(written or "")
    if isinstance(cell.value, int | float) and "%" in (cell.number_format or ""):
        return f"{100 * cell.value:g}%"
    return " ".join(str(cell.value).replace('"', "'").split())
