"""Finding the wanted table in a file."""

import re
from collections.abc import Callable, Sequence
from typing import TypeVar

from striation.case.reading.tables.columns import Column
from striation.case.reading.tables.layout import HEAD, WIDEST_HEADER, IsHeader, Lines
from striation.case.reading.tables.numbers import is_number
from striation.case.reading.tables.reading import TableFile
from striation.case.reading.tables.sheets import Sheet, read_sheets
from striation.case.reading.tables.table import Table
from striation.errors import InputError

Found = TypeVar("Found")
_ROW = re.compile(r"\s*[-+.]?\d|[^\t]*(?:\t+[-+.]?\d[^\t]*){2}")


def read_from(file: TableFile, read: Callable[[Sheet], tuple[Table, Found]]) -> Found:
    """Apply `read` to the file's one sheet that holds rows of numbers. Other sheets may hold names with values."""
    sheets = read_sheets(file.path)
    tables = [sheet for sheet in sheets if sum(map(bool, map(_ROW.match, sheet.lines[:HEAD]))) > 1]
    if len(tables := tables or sheets) > 1:
        names = ", ".join(str(sheet.name) for sheet in tables)
        raise InputError(f"{file.path}: has numbers on several sheets ({names}); keep one table in a file")
    table, found = read(tables[0])
    file.readings.append(table.reading)
    return found


def read_table(
    file: TableFile, expected: Sequence[Column], is_header: IsHeader, read: Callable[[Table], Found]
) -> Found:
    def of_sheet(sheet: Sheet) -> tuple[Table, Found]:
        lines = Lines(sheet)
        table = Table(file, sheet, lines.layout(is_header, lines.delimiter), expected)
        return table, read(table)

    return read_from(file, of_sheet)


def headed(*columns: Column) -> IsHeader:
    """Return a test for a header line with any of these columns. One letter beside numbers is a specimen's name."""

    def is_header(cells: list[str]) -> bool:
        cells = cells[:WIDEST_HEADER]
        named = [
            cell
            for cell in cells
            if not is_number(cell) and any(column.rest_of(cell) is not None for column in columns)
        ]
        return len(cells) > 1 and any(len(cell) > 1 or not any(map(is_number, cells)) for cell in named)

    return is_header
