"""Finding the wanted table in a file."""

from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import TypeVar

from striation.case.reading.tables.columns import Column
from striation.case.reading.tables.layout import WIDEST_HEADER, IsHeader, Lines
from striation.case.reading.tables.numbers import is_number
from striation.case.reading.tables.reading import TableFile
from striation.case.reading.tables.sheets import Sheet, read_sheets
from striation.case.reading.tables.table import Table
from striation.errors import InputError

Found = TypeVar("Found")


def read_from(file: TableFile, read: Callable[[Sheet], tuple[Table, Found]]) -> Found:
    """From the one sheet that holds such a table."""
    found, errors = [], []
    for sheet in read_sheets(file.path):
        try:
            found.append((sheet.name, *read(sheet)))
        except InputError as error:
            errors.append((len(sheet.lines), error))
    if len(found) > 1:
        names = ", ".join(str(name) for name, *_ in found)
        raise InputError(f"{file.path}: has such a table on several sheets ({names}); keep one in a file")
    if not found or (errors and max(size for size, _ in errors) > found[0][1].lines[-1]):
        raise max(errors, key=itemgetter(0))[1]  # the largest sheet is the likeliest to be meant
    file.readings.append(found[0][1].reading)
    return found[0][2]


def read_table(
    file: TableFile, expected: Sequence[Column], is_header: IsHeader, read: Callable[[Table], Found]
) -> Found:
    def of_sheet(sheet: Sheet) -> tuple[Table, Found]:
        lines = Lines(sheet)
        table = Table(file, sheet, lines.layout(is_header, lines.delimiter), expected)
        return table, read(table)

    return read_from(file, of_sheet)


def headed(*columns: Column) -> IsHeader:
    """For a header with any of these. One letter beside numbers is rather a specimen's name."""

    def is_header(cells: list[str]) -> bool:
        cells = cells[:WIDEST_HEADER]
        named = [
            cell for cell in cells if not is_number(cell) and any(own.rest_of(cell) is not None for own in columns)
        ]
        return len(cells) > 1 and any(len(cell) > 1 or not any(map(is_number, cells)) for cell in named)

    return is_header
