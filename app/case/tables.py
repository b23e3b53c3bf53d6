"""The one reader of numeric tables. It takes what spreadsheets save, and refuses what is ambiguous."""

import csv
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from striation.case.files import read_text
from striation.case.units import NUMBER, STRAIN_UNITS, Dimension
from striation.errors import InputError
from striation.materials.elasticity import Floats

_DELIMITERS = "\t;,| "
_SEPARATORS = " _,([)]"
_NUMBER = re.compile(NUMBER)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")  # 1,234: a thousand, or one and a bit
_POWER_OF_TEN = re.compile(r"\s*[·×x*]\s*10\s*\^\s*")


@dataclass(frozen=True, eq=False)
class Table:
    path: Path
    header_line: int
    header: list[str]
    values: Floats
    lines: list[int]

    def error(self, problem: str, row: int | None = None) -> InputError:
        return _error(self.path, self.header_line if row is None else self.lines[row], problem)

    def find(self, names: Sequence[str]) -> int | None:
        found = [column for column, heading in enumerate(self.header) if _unit_after(heading, names) is not None]
        if len(found) > 1:
            raise self.error(f"two columns are headed {names[0]}; remove one")
        return found[0] if found else None

    def column(self, names: Sequence[str]) -> int:
        if (column := self.find(names)) is None:
            raise self.error(f'no column is headed "{names[0]}"; add it')
        return column

    def in_stated_unit(self, column: int, names: Sequence[str], dimension: Dimension, stated: str) -> Floats:
        """A column whose unit the case states. A heading may repeat that unit, but not contradict it."""
        unit = self.unit(column, names) or stated
        with suppress(ValueError):
            if math.isclose(dimension.convert(1.0, unit), dimension.convert(1.0, stated)):
                return self.values[:, column]
        raise self.error(f'the heading says "{unit}" but the case says "{stated}"; make them agree')

    def unit(self, column: int, names: Sequence[str]) -> str:
        """The unit written after one of `names` in a column's heading, or nothing."""
        unit = _unit_after(self.header[column], names)
        if unit is None:
            raise self.error(f'column {column + 1} is headed "{self.header[column]}"; name it {names[0]}')
        return unit

    def quantities(self, column: int, names: Sequence[str], dimension: Dimension) -> Floats:
        unit = self.unit(column, names) or dimension.unit
        try:
            return np.asarray(dimension.convert(self.values[:, column], unit))
        except ValueError as error:
            raise self.error(f'heading "{self.header[column]}": {error}') from None

    def strains(self, column: int, names: Sequence[str], declared_unit: str) -> Floats:
        unit = self.unit(column, names)
        if unit and {"percent": "%", "pct": "%"}.get(unit.lower(), unit.lower()) != declared_unit:
            raise self.error(f'the heading says "{unit}" but the case says "{declared_unit}"; make them agree')
        return self.values[:, column] * STRAIN_UNITS[declared_unit]

    def heading_numbers(self, what: str, dimension: Dimension | None = None) -> Floats:
        """The headings after the first, which are numbers themselves and must all differ."""
        numbers = []
        for heading in self.header[1:]:
            try:
                plain = _plain(heading)
                if _GROUPED.fullmatch(heading):
                    raise ValueError
                numbers.append(dimension.parse(plain) if dimension and plain[-1:].isalpha() else _number(plain))
            except ValueError:
                raise self.error(f'heading "{heading}" must be {what}, as a number like 12.5') from None
        if len(set(numbers)) < len(numbers):
            raise self.error("two columns have the same heading; remove one")
        return np.array(numbers)


def read_table(path: Path, first_column: Sequence[str], sort: bool = True) -> Table:
    """The header is the first line that starts with one of the names in `first_column`.

    With `sort`, rows rise by that column, whose values must all differ.
    """
    lines = read_text(path, fallback_encoding="cp1251").split("\n")
    header_line, delimiter, header = _find_header(path, lines, first_column)
    rows = {}
    for number, line in enumerate(lines[header_line:], header_line + 1):
        cells = _cells(line, delimiter)
        if cells and not cells[0].startswith("#"):
            if len(cells) != len(header):
                problem = f"{len(cells)} cells under {len(header)} headings; fill every cell, and no more"
                raise _error(path, number, problem)
            rows[number] = cells
    if not rows:
        raise _error(path, header_line, "no rows follow the header; add the data")
    values = _parse_cells(path, rows)
    if not sort:
        return Table(path, header_line, header, values, list(rows))
    order = np.argsort(values[:, 0], kind="stable")
    table = Table(path, header_line, header, values[order], [list(rows)[row] for row in order])
    for row in np.flatnonzero(np.diff(table.values[:, 0]) == 0).tolist():
        raise table.error(f"repeats the {header[0]} of line {table.lines[row]}; remove one of them", row + 1)
    return table


def _error(path: Path, line: int, problem: str) -> InputError:
    return InputError(f"{path}, line {line}: {problem}")


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        cells = (
            line.split()
            if delimiter == " "
            else next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        )
    except csv.Error:
        cells = [line]
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _unit_after(heading: str, names: Sequence[str]) -> str | None:
    for name in sorted(names, key=len, reverse=True):
        rest = heading[len(name) :]
        if heading[: len(name)].lower().replace(" ", "_") == name and rest[:1] in _SEPARATORS:
            return rest.strip(_SEPARATORS)
    return None


def _find_header(path: Path, lines: list[str], names: Sequence[str]) -> tuple[int, str, list[str]]:
    for number, line in enumerate(lines[:100], 1):
        delimiter = next((mark for mark in _DELIMITERS if len(_cells(line, mark)) > 1), "")
        if delimiter and _unit_after((cells := _cells(line, delimiter))[0], names) is not None:
            following = next((row for text in lines[number:] if (row := _cells(text, delimiter))), ["0"])
            if _unit_after(following[0], names) is None:  # else this line is a title
                return number, delimiter, cells
    raise InputError(f'{path}: has no header row; add one whose first cell is "{names[0]}"')


def _plain(cell: str) -> str:
    return _POWER_OF_TEN.sub("e", cell.replace("−", "-")).replace(",", ".")


def _number(text: str) -> float:
    if not _NUMBER.fullmatch(text) or not math.isfinite(value := float(text)):
        raise ValueError(text)
    return value


def _parse_cells(path: Path, rows: dict[int, list[str]]) -> Floats:
    """A comma is a decimal mark only where some cell proves it and none has a point."""
    cells = [cell for row in rows.values() for cell in row]
    decimal_comma = any("," in cell and not _GROUPED.fullmatch(cell) for cell in cells)
    decimal_point = any("." in cell for cell in cells)

    def parse(line: int, column: int, cell: str) -> float:
        try:
            value = _number(_plain(cell))
        except ValueError:
            found = f'"{cell[:40]}"' if cell else "nothing"
            raise _error(path, line, f"column {column} holds {found}; write a finite number") from None
        if "," in cell and (decimal_point or not decimal_comma):
            raise _error(path, line, f'"{cell}" is ambiguous; use one decimal mark and no thousands separator')
        return value

    return np.array([[parse(line, *cell) for cell in enumerate(row, 1)] for line, row in rows.items()])
