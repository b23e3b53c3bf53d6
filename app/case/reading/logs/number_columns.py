"""A log's columns of numbers, gathered from its blocks."""

import re

import numpy as np

from striation.case.reading.logs.rows import Block, refusal
from striation.case.reading.tables.numbers import DecimalCommas, ThousandsPoints, numbers_in
from striation.case.reading.tables.table import Table, no_number
from striation.materials.elasticity import Floats

_MALFORMED = re.compile(r"(?i)^=|^(?!err(or)?\W*\d+$|#div/0|-?1\.#[a-z]+\d*$).*\d")
_OVER_RANGE = re.compile(r"(?i)over|high|\bhi\b|inf|\bo\.?l\b|\bovf|range|###|\*\*\*|\+\+\+|>")


class NumberColumns:
    """Collects numeric columns block by block. A cell with no digit is a dropout, and becomes NaN."""

    def __init__(self, table: Table, columns: set[int], typed: bool) -> None:
        """`typed` says that the numbers come from a workbook, where a point is never a thousands separator."""
        self._table, self._parts = table, {at: list[Floats]() for at in sorted(columns)}
        self._commas = DecimalCommas(table.layout.rows, typed)
        self._points = {at: ThousandsPoints() for at in columns if table.may_group_by_points and not typed}
        self.over_range: dict[int, tuple[int, str]] = {}
        """By column, the first line and mark that may stand for a reading too large to record."""

    def add(self, block: Block) -> None:
        for at, parts in self._parts.items():
            cells = block.cells[at]
            values = numbers_in([cell or "nan" for cell in cells] if "" in cells else cells)
            if len(missing := np.flatnonzero(np.isnan(values))):
                self._check_marks(at, block, missing.tolist())
                cells = np.where(np.isnan(values), "", np.array(cells, object)).tolist()
            self._commas.add(cells, block.lines)
            if at in self._points:
                self._points[at].add(cells, block.lines)
            parts.append(values)

    def finished(self) -> dict[int, Floats]:
        for doubt in filter(None, [self._commas.doubt(), *(check.doubt() for check in self._points.values())]):
            raise refusal(self._table, *doubt)
        return {at: np.concatenate(self._parts.pop(at)) for at in list(self._parts)}

    def _check_marks(self, at: int, block: Block, rows: list[int]) -> None:
        cells = block.cells[at]
        first_rows = {cells[row]: row for row in reversed(rows)}
        for row in sorted(first_rows.values()):
            if _MALFORMED.match(cells[row]):
                raise refusal(self._table, block.lines[row], f"{self._table.place(at)} holds {no_number(cells[row])}")
            if _OVER_RANGE.search(cells[row]):
                self.over_range.setdefault(at, (int(block.lines[row]), cells[row][:40]))
