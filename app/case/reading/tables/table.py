"""A table's columns as numbers in known units, with a record of how each was understood."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from striation.case.reading.tables.columns import CRACK_LENGTH, K_MAX, K_MIN, K_RANGE, WHOLE_LENGTH, Column, unbracketed
from striation.case.reading.tables.layout import SAMPLE, Layout
from striation.case.reading.tables.notes import Notes
from striation.case.reading.tables.numbers import DecimalCommas, ThousandsPoints, is_number, numbers_in
from striation.case.reading.tables.reading import ColumnReading, Reading, TableFile
from striation.case.reading.tables.sheets import Sheet
from striation.case.reading.units import CYCLES, RATIO, STRAIN, TIME
from striation.errors import InputError
from striation.kinetics.cycles.counting import Indices
from striation.materials.elasticity import Floats

MOST_COLUMNS = 2000
_RANGE = re.compile("(?i)range|schwingbreite|размах|розмах|[Δδ][εσ]")


class Table:
    def __init__(self, file: TableFile, sheet: Sheet, layout: Layout, expected: Sequence[Column]) -> None:
        self.file, self.layout, self.notes, self._expected = file, layout, Notes(layout.notes), expected
        self.label = str(file.path) if sheet.name is None else f'{file.path}, sheet "{sheet.name}"'
        self.lines, self._typed = layout.lines, sheet.name is not None
        self._commas = DecimalCommas(layout.rows, self._typed)
        if not layout.rows:
            found = "no rows follow the header" if layout.header_line else "holds no rows of numbers"
            raise self.error(f"{found}; add the data")
        self.width = max(len(layout.headings), len(file.columns or ())) or max(map(len, layout.rows[:SAMPLE]))
        if self._typed and not file.columns:  # a workbook's cells need no heading to be told apart
            self.width = max(self.width, *map(len, layout.rows))
        if self.width > MOST_COLUMNS:
            raise self.error(f"has over {MOST_COLUMNS} columns; give the values one below another")
        self.file_headings = [*layout.headings, *[""] * self.width][: self.width]
        self.headings = [*(file.columns or layout.headings), *[""] * self.width][: self.width]
        self.reading = Reading(self.label, self.lines[0], self.lines[-1], len(self.lines))
        self._check_widths()

    @property
    def may_group_by_points(self) -> bool:
        """Whether points may be thousands separators. If so, commas are decimal marks and cannot be the delimiter."""
        return not self._typed and self.layout.delimiter != ","

    def error(self, problem: str, row: int | None = None) -> InputError:
        line = self.layout.header_line if row is None else self.lines[row]
        return InputError(f"{self.label}, line {line}: {problem}" if line else f"{self.label}: {problem}")

    def unnamed(self, problem: str, example: Sequence[str]) -> InputError:
        """Build an error that shows how to name the columns."""
        shown = ", ".join(f'"{heading[:30]}"' for heading in self.headings[:12])
        found = f"its headings are {shown}" if any(self.headings) else "it has no header row"
        return self.error(
            f"{problem}; {found}. Name its {self.width} columns in their order, each with its unit, like "
            f"{self.file.naming(example)}. An empty name passes a column over"
        )

    def find_all(self, column: Column) -> list[int]:
        """Find the columns with this name.

        A heading that only starts with the name counts if no other matches, and is later refused for its unit.
        """
        exact = [at for at, heading in enumerate(self.headings) if column.heads(heading)]
        return exact or [at for at, heading in enumerate(self.headings) if self._is_near(column, heading)]

    def find(self, column: Column) -> int | None:
        if len(found := self.find_all(column)) > 1:
            example = [
                column.name if at == found[0] else "" if at in found else heading
                for at, heading in enumerate(self.headings)
            ]
            raise self.unnamed(f"two columns are headed {column.name}", example)
        return found[0] if found else None

    def index(self, column: Column, example: Sequence[str]) -> int:
        if (at := self.find(column)) is None:
            raise self.unnamed(f'no column is headed "{column.name}"', example)
        return at

    def cells(self, at: int) -> list[str]:
        return [row[at] if at < len(row) else "" for row in self.layout.rows]

    def filled(self) -> list[int]:
        """Return the columns that have a heading or a cell, and that the case does not skip."""
        if self.file.columns:
            return [at for at, heading in enumerate(self.headings) if heading]
        return [at for at, heading in enumerate(self.headings) if heading or any(self.cells(at))]

    def numbers(self, at: int, gaps: bool = False) -> Floats:
        """Read a column as numbers. With `gaps`, an empty cell gives NaN."""
        cells = self.cells(at)
        values = numbers_in(cells)
        for row in np.flatnonzero(np.isnan(values)).tolist():
            if cells[row] or not gaps:
                raise self.error(f"column {at + 1} holds {no_number(cells[row])}", row)
        for marks in (self._commas, ThousandsPoints()) if self.may_group_by_points else (self._commas,):
            marks.add(cells, range(len(cells)))
            if doubt := marks.doubt():
                raise self.error(doubt[1], doubt[0])
        return values

    def quantities(
        self, at: int, column: Column, stated: str | None = None, default: str | None = None, gaps: bool = False
    ) -> Floats:
        """Read a column in its dimension's default unit. The file may repeat a `stated` unit, but not contradict it."""
        file_units = self.units_in_file(at, column)
        return self.converted(
            self.numbers(at, gaps), column, self.place(at), *self.unit(column, file_units, stated, default)
        )

    def converted(self, values: Floats, column: Column, place: str, unit: str, source: str) -> Floats:
        assert column.dimension is not None
        converted = np.asarray(column.dimension.convert(values, unit))
        if np.isnan(values).all() or np.nanmax(np.abs(converted)) > 1e100:
            raise self.error(f"{place} holds no numbers, or one that is far too large; correct it")
        self.reading.columns.append(
            ColumnReading(column.name, place, unit, source, float(np.nanmin(values)), float(np.nanmax(values)))
        )
        return converted

    def place(self, at: int) -> str:
        return f"column {at + 1}" + f' "{self.file_headings[at][:40]}"' * bool(self.file_headings[at])

    def unit_row(self, at: int) -> str:
        return unbracketed(self.layout.units[at]) if at < len(self.layout.units) else ""

    def units_in_file(self, at: int, column: Column) -> dict[str, str]:
        """Return the units that the file states for a column, keyed by where each is written."""
        units = {"`columns`" if self.file.columns else "the heading": column.rest_of(self.headings[at]) or ""}
        if self.file.columns:  # a unit in the file's heading still counts
            named = Notes([self.file_headings[at]]).mentions
            units["the heading"] = next(
                (
                    mention.unit
                    for mention in named
                    if not mention.of_a_value and (mention.before or len(mention.unit) > 1)
                ),
                "",
            )
            self._check_renaming(at, column)
        if _RANGE.search("".join(units.values())):
            raise self.error(f"column {at + 1} is headed as a range; halve it, and head it as an amplitude")
        return {source: unit for source, unit in (units | {"the row of units": self.unit_row(at)}).items() if unit}

    def unit(
        self, column: Column, file_units: Mapping[str, str], stated: str | None = None, default: str | None = None
    ) -> tuple[str, str]:
        """Return the unit on which the file and the case agree, and where it is written."""
        dimension = column.dimension
        assert dimension is not None
        assumed, remedy = (
            default or dimension.unit,
            f'put the unit in the heading, like "{column.name} ({stated or default or dimension.unit})"',
        )
        claims = [
            (source, unit)
            for source, unit in file_units.items()
            if dimension is not CYCLES or unit.lower() not in ("#", "cycles")
        ]
        noted = self.notes.declared_for(column) or ([] if claims else self.notes.declared(column, self._expected))
        claims += [("a title or comment", unit) for unit in noted]
        if (
            odd := self.notes.unknown(column)
            if not claims
            else self.notes.factor(column)
            if noted and not file_units
            else None
        ):
            raise self.error(f'a title or comment says "{odd}", which may be the unit of {column.name}; {remedy}')
        if not (claims or stated) and (odd := self.notes.doubt(column, assumed) or self._imperial_beside(column)):
            raise self.error(f'the file speaks of "{odd}", and {column.name} has no unit; {remedy}')
        claims += [("the case", stated)] if stated else []
        for source, unit in claims:
            if not dimension.knows(unit):
                raise self.error(
                    f'{source} says "{unit[:40]}", which is not a unit of {dimension.name}; {remedy}, or '
                    f"name the columns like {self.file.naming([f'{column.name} ({assumed})', '…'])}"
                )
            if not dimension.same(unit, claims[0][1]):
                raise self.error(
                    f'there are several units for {column.name}: {claims[0][0]} says "{claims[0][1]}" but '
                    f'{source} says "{unit}"; make them agree'
                )
        source, unit = claims[0] if claims else ("the default", assumed)
        return unit, source

    def rising(self, values: Floats, name: str) -> Indices:
        """Return the row order that sorts these values, which must all differ."""
        order = np.argsort(values, kind="stable")
        for step in np.flatnonzero(np.diff(values[order]) == 0).tolist():
            problem = f"repeats the {name} of line {self.lines[order[step]]}; remove one of them"
            raise self.error(problem, int(order[step + 1]))
        return order

    def refuse_ranges(self) -> None:
        """Refuse a table of amplitudes whose title speaks of ranges."""
        if _RANGE.search(self.notes.text) and not re.search("amplitud|ампл", self.notes.text):
            raise self.error("the title speaks of ranges, but the table must hold amplitudes; halve them, and say so")

    def _imperial_beside(self, column: Column) -> str | None:
        """Return another column's imperial unit, if there is one, since it makes a metric default unlikely."""
        named = Notes([*self.headings, *self.layout.units]).mentions if column.dimension is not CYCLES else []
        found = [mention.unit for mention in named if mention.is_imperial and (mention.before or len(mention.unit) > 1)]
        return next(iter(found), None) if column.dimension not in (RATIO, STRAIN, TIME) else None

    def _check_renaming(self, at: int, column: Column) -> None:
        confusable = {CRACK_LENGTH, WHOLE_LENGTH, K_MAX, K_MIN, K_RANGE}
        for other in self._expected:
            alike = other.dimension is column.dimension and other is not column and {other, column} <= confusable
            if alike and other.heads(self.file_headings[at]):
                raise self.error(f"{self.place(at)} holds {other.name}, and not {column.name}; name it so")

    def _is_near(self, column: Column, heading: str) -> bool:
        rest, others = column.rest_of(heading), set(self._expected) - {column}
        symbol = len(heading) - len(rest or "") < 4 and not heading.endswith((")", "]")) and "_" not in heading
        return rest is not None and not symbol and not any(other.heads(heading) for other in others)

    def _check_widths(self) -> None:
        """Refuse rows with the wrong number of cells.

        A number past the last heading suggests a decimal comma in a comma-separated file. With spaces as the delimiter,
        there is no telling which cell of a short row is missing.
        """
        given, width = self.file.columns, self.width
        if given and len(given) != (found := max(len(self.layout.headings), *map(len, self.layout.rows[:SAMPLE]))):
            raise self.error(f'has {found} columns, but {len(given)} are named; name each, or pass one over with ""')
        if set(map(len, self.layout.rows)) == {width}:
            return
        for row, cells in enumerate(self.layout.rows):
            short = len(cells) < width and self.layout.delimiter == " "
            if short or is_number(next((cell for cell in cells[width:] if cell), "")):
                raise self.error(f"{len(cells)} cells under {width} headings; fill every cell, and no more", row)


def no_number(cell: str) -> str:
    if cell.startswith("="):
        return f'"{cell[:40]}", a formula that was never calculated; open the workbook, recalculate it and save it'
    remedy = "write the number alone, in the unit that the case states" if "%" in cell else "write a finite number"
    return f'"{cell[:40]}"; {remedy}' if cell else f"nothing; {remedy}"
