"""The one reader of numeric tables. It takes what spreadsheets save, and refuses what is ambiguous."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from pathlib import Path

import numpy as np

from striation.case.reading.cells import Sheet, is_comment, read_sheet, split
from striation.case.reading.units import NUMBER, STRAIN_UNITS, STRESS, Dimension
from striation.errors import InputError
from striation.materials.elasticity import Floats

_SEPARATORS = " _,([)]"
_TRANSLATIONS = {
    "x": ["х"],
    "strain": ["dehnung", "dehnungsamplitude", "деформація", "деформация", "ε"],
    "stress": ["spannung", "spannungsamplitude", "напруження", "напряжение", "σ"],
    "temperature": ["temperatur", "температура", "t", "т"],
    "length": ["länge", "risslänge", "довжина", "длина"],
}
_WORDS = re.compile(r"[^\W\d]{2}|^[^\W\d]\b(?![.,]\d)")
_NO_VALUE = re.compile(r"(?i)[-+]?(nan|inf|infinity|n/?a|null|none)")
_STRESS_UNIT = re.compile(
    r"(?i)(?<![^\W\d])(?:[kmg]?pa|[кмг]?па|[kp]si|bar|kn|[^\W\d]{1,3} ?/ ?(?:mm|cm|m|in|мм|см|м)\^?[2²])(?![^\W\d])"
)
_RANGE = re.compile("(?i)range|schwingbreite|размах|розмах|Δ[εσ]")
_NUMBER = re.compile(NUMBER)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")  # 1,234: a thousand, or one and a bit
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[ \xa0\u202f'](?=\d{3}(?!\d))")
_SUPERSCRIPT, _RAISED = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+"), str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_POWER_OF_TEN = re.compile(r"\s*[·∙⋅×xх*]\s*10\s*\^\s*")


@dataclass(frozen=True, eq=False)
class Table:
    path: Path
    header_line: int
    header: list[str]
    values: Floats
    lines: list[int]
    title: str = ""

    def error(self, problem: str, row: int | None = None) -> InputError:
        return _error(self.path, self.header_line if row is None else self.lines[row], problem)

    def refuse_ranges(self) -> None:
        """For a table of amplitudes."""
        if _RANGE.search(self.title) and not re.search("(?i)amplitud|ампл", self.title):
            raise self.error("the title speaks of ranges, but the table must hold amplitudes; halve them, and say so")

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
        if _RANGE.search(unit):
            raise self.error(f"column {column + 1} is headed as a range; halve it, and head it as an amplitude")
        return unit

    def stress_series(self, stated: str | None) -> Floats:
        """The single column, under free text that may name its unit anywhere."""
        units = _STRESS_UNIT.findall(self.title.replace("_", " ")) or re.findall(
            r"[(\[]\s*([^)\]]+?)\s*[)\]]$", self.title
        )
        if len({unit.lower() for unit in units}) > 1:
            raise self.error(f"the heading names several units ({', '.join(units)}); keep the column's own")
        named = replace(self, header=[f"stress {next(iter(units), stated or '')}"])
        if stated:
            named.in_stated_unit(0, ["stress"], STRESS, stated)
        return named.quantities(0, ["stress"], STRESS)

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

    def heading_numbers(self, what: str, dimension: Dimension | None = None, first: int = 1) -> Floats:
        """The headings from column `first` on, which are numbers themselves and must all differ."""
        numbers = []
        for heading in self.header[first:]:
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


def read_table(path: Path, first_column: Sequence[str], *others: Sequence[str], sort: bool = True) -> Table:
    """Each column is given by the names that may head it.

    With `others`, the named columns may come in any order, are put in this one, and the rest are passed over. Without,
    every column is read. With `sort`, rows rise by the first column, whose values must all differ.
    """
    sheet = read_sheet(path)
    header_line, delimiter, header = _find_header(path, sheet, first_column, anywhere=bool(others))
    kept = list(range(len(header)))
    if others:
        headed = Table(path, header_line, header, np.empty(0), [])
        kept = [column for names in (first_column, *others) if (column := headed.find(names)) is not None]
    rows = {}
    for number, cells in sheet.rows(header_line + 1, delimiter):
        if not max(kept) < len(cells) <= len(header):
            raise _error(path, number, f"{len(cells)} cells under {len(header)} headings; fill every cell, and no more")
        rows[number] = [cells[column] for column in kept]
    header = [header[column] for column in kept]
    if not rows:
        raise _error(path, header_line, "no rows follow the header; add the data")
    lines, title = list(rows), " ".join(sheet.lines[: header_line - 1])
    values = _parse_cells(path, [cell for row in rows.values() for cell in row], lines, sheet.typed, kept)
    if not sort:
        return Table(path, header_line, header, values, lines, title)
    order = np.argsort(values[:, 0], kind="stable")
    table = Table(path, header_line, header, values[order], [lines[row] for row in order], title)
    for row in np.flatnonzero(np.diff(table.values[:, 0]) == 0).tolist():
        raise table.error(f"repeats the {header[0]} of line {table.lines[row]}; remove one of them", row + 1)
    return table


def read_series(path: Path) -> Table:
    """One column of numbers in the file's order. The last line of text above them, if any, is the heading."""
    sheet = read_sheet(path)
    stripped = (line.strip(" \t;,") for line in sheet.lines)
    rows = {number: cell.strip('"') for number, cell in enumerate(stripped, 1) if cell and not is_comment(cell)}
    header_line, headings = 0, [""]
    for number, cell in list(islice(rows.items(), 100)):
        follows_heading = number == header_line + 1 > 1 and re.search(r"(?<![\w^])\d", cell)
        if not _WORDS.search(cell) or _NO_VALUE.fullmatch(cell) or cell.startswith("#") or follows_heading:
            break
        header_line, headings = number, [*headings, rows.pop(number)]
    lines, cells = list(rows), list(rows.values())
    if not cells:
        raise InputError(f"{path}: holds no column of numbers; give one value on each line, and nothing else")
    if _has_columns(headings[-1], cells):
        raise _error(path, lines[0], "has several columns; keep only the one with the stress")
    values = _parse_cells(path, cells, lines, sheet.typed)
    return Table(path, header_line or lines[0], headings[-1:], values, lines, " ".join(headings))


def _has_columns(heading: str, cells: list[str]) -> bool:
    """1,80 may be a decimal comma, or a time and a stress. The heading, or a count before the commas, shows which."""
    if re.search(r"[;\t]|,\D", cells[0]):
        return True
    befores = [cell.partition(",")[0] for cell in cells[:50] if "," in cell]
    counting = len(befores) == len(cells[:50]) > 2 and all(map(str.isdecimal, befores))
    counting = counting and all(int(first) < int(second) for first, second in pairwise(befores))
    named = [part for part in heading.split(",") if not _STRESS_UNIT.fullmatch(part.strip(' ()[]"'))]
    return counting or (len(named) > 1 and "," in cells[0])


def _error(path: Path, line: int, problem: str) -> InputError:
    return InputError(f"{path}, line {line}: {problem}")


def _unit_after(heading: str, names: Sequence[str]) -> str | None:
    for name in sorted([*names, *_TRANSLATIONS.get(names[0], [])], key=len, reverse=True):
        rest = heading[len(name) :]
        if re.sub(r"[\s-]", "_", heading[: len(name)].lower()) == name and re.sub(r"\s", " ", rest[:1]) in _SEPARATORS:
            return re.sub(r"^in\s+(?=\S)", "", rest.strip(_SEPARATORS + "\xa0"))
    return None


def _find_header(path: Path, sheet: Sheet, names: Sequence[str], anywhere: bool) -> tuple[int, str, list[str]]:
    def is_header(cells: list[str]) -> bool:
        return any(_unit_after(cell, names) is not None for cell in cells[: None if anywhere else 1])

    for number, line in enumerate(sheet.lines[:100], 1):
        delimiter = next((mark for mark in sheet.delimiters if len(split(line, mark)) > 1), "")
        if delimiter and not is_comment(line.strip()) and is_header(cells := split(line, delimiter)):
            _, following = next(sheet.rows(number + 1, delimiter), (0, ["0"]))
            if not is_header(following) and not (delimiter == " " and len(following) != len(cells)):  # else a title
                return number, delimiter, cells
    place = "with a column headed" if anywhere else "whose first cell is"
    raise InputError(f'{path}: has no header row; add one {place} "{names[0]}"')


def _plain(cell: str) -> str:
    cell = _SPACED_THOUSANDS.sub("", _SUPERSCRIPT.sub(lambda power: "^" + power[0].translate(_RAISED), cell))
    return re.sub(r"^10\^", "1e", _POWER_OF_TEN.sub("e", cell.replace("−", "-").replace("–", "-"))).replace(",", ".")


def _number(text: str) -> float:
    if not _NUMBER.fullmatch(text) or not math.isfinite(value := float(text)):
        raise ValueError(text)
    return value


def _parse_cells(path: Path, cells: list[str], lines: list[int], typed: bool, places: Sequence[int] = (0,)) -> Floats:
    """A comma is a decimal mark only where some cell proves it and none has a point."""
    columns, text = len(cells) // len(lines), " ".join(cells)
    decimal_comma = "," in text and any("," in cell and not _GROUPED.fullmatch(cell) for cell in cells)
    commas_are_marks = decimal_comma and (typed or "." not in text)
    if "_" not in text and ("," not in text or commas_are_marks):
        with suppress(ValueError):  # plain numbers, as in a long history, need no look at each
            values = np.array([cell.replace(",", ".") for cell in cells] if decimal_comma else cells, dtype=np.float64)
            if np.isfinite(values).all():
                return values.reshape(-1, columns)

    def parse(index: int, cell: str) -> float:
        line = lines[index // columns]
        try:
            value = _number(_plain(cell))
        except ValueError:
            found = f'"{cell[:40]}"' if cell else "nothing"
            cure = (
                "write the number alone, in the unit that the case states" if "%" in cell else "write a finite number"
            )
            raise _error(path, line, f"column {places[index % columns] + 1} holds {found}; {cure}") from None
        if "," in cell and not commas_are_marks:
            raise _error(path, line, f'"{cell}" is ambiguous; use one decimal mark and no thousands separator')
        return value

    return np.array([parse(*entry) for entry in enumerate(cells)]).reshape(-1, columns)
