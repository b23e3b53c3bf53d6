"""Numbers as spreadsheets and people write them."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from striation.case.reading.units import NUMBER, with_carets
from striation.materials.elasticity import Floats

LONGEST_NUMBER = 60
MANY_PADDED = 10
_NUMBER = re.compile(NUMBER)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")  # 1,234: a thousand, or one and a bit
_POINT_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}\.\d{3}")
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[ \xa0\u202f'](?=\d{3}(?!\d))")
_POWER_OF_TEN = re.compile(r"\s*[·∙⋅×xх*]\s*10\s*\^\s*|(?<=[\d.])[dD](?=[+-]\d)")


def number_in(cell: str) -> float | None:
    """Parse a cell as a finite number, or return None. A comma counts as a decimal mark."""
    if len(cell) > LONGEST_NUMBER or cell.endswith(","):
        return None
    if not _NUMBER.fullmatch(cell):
        cell = _SPACED_THOUSANDS.sub("", with_carets(cell)).replace("−", "-").replace("–", "-")
        cell = re.sub(r"^(-?)10\^", r"\g<1>1e", _POWER_OF_TEN.sub("e", cell)).replace(",", ".")
    return value if _NUMBER.fullmatch(cell) and math.isfinite(value := float(cell)) else None


def is_number(cell: str) -> bool:
    return number_in(cell) is not None


def may_be_thousands(cell: str) -> bool:
    return bool(_GROUPED.fullmatch(cell))


def proves_decimal_comma(cell: str) -> bool:
    return "," in cell and not may_be_thousands(cell) and is_number(cell)


def numbers_in(cells: Sequence[str]) -> Floats:
    """Parse cells as numbers, with NaN for a cell that holds none."""
    text = "".join(cells)
    if "_" not in text:
        with suppress(ValueError):  # plain numbers, as in a long history, need no look at each
            values = np.array([cell.replace(",", ".") for cell in cells] if "," in text else cells, dtype=np.float64)
            return np.where(np.isfinite(values), values, np.nan)
    return np.array([np.nan if (value := number_in(cell)) is None else value for cell in cells])


class DecimalCommas:
    """Checks that commas are decimal marks: some cell must prove it, and no cell that is read may have a point."""

    def __init__(self, rows: Sequence[Sequence[str]], typed: bool) -> None:
        """Any cell of `rows` may be the proof. `typed` numbers come from a workbook, so their points prove nothing."""
        self._rows, self._typed = rows, typed
        self._has_points = self._proved = False
        self._first: tuple[int, str] | None = None

    def add(self, cells: Sequence[str], lines: Sequence[int] | np.ndarray) -> None:
        text = "".join(cells)
        self._has_points |= "." in text and not self._typed
        if "," in text:
            if not self._first:
                self._first = next((int(lines[row]), cell) for row, cell in enumerate(cells) if "," in cell)
                self._proved = any(proves_decimal_comma(cell) for row in self._rows for cell in row)
            self._proved = self._proved or any(map(proves_decimal_comma, cells))

    def doubt(self) -> tuple[int, str] | None:
        """Return the line and an error message if the commas are ambiguous."""
        if self._first and (self._has_points or not self._proved):
            return self._first[0], _ambiguous(self._first[1])
        return None


class ThousandsPoints:
    """Watches one column for points used as thousands separators, as in 0, 595, 2.263, 3.000."""

    def __init__(self) -> None:
        self._possible, self._first, self._padded = True, (0, ""), 0
        self._largest_whole = self._largest_pointed = -1.0

    def add(self, cells: Sequence[str], lines: Sequence[int] | np.ndarray) -> None:
        """Take in more cells, each of which is a number or empty."""
        for cell, count in Counter(cells if self._possible else ()).items():
            if _POINT_GROUPED.fullmatch(cell):
                self._first = self._first if self._first[1] else (int(lines[cells.index(cell)]), cell)
                self._largest_pointed = max(self._largest_pointed, abs(float(cell)))
                self._padded += count * cell.endswith("0")
            elif (digits := cell.lstrip("+-")).isdecimal() and len(digits) < 4:
                self._largest_whole = max(self._largest_whole, int(digits))
            elif cell:
                self._possible = False
                return

    def doubt(self) -> tuple[int, str] | None:
        """Return the line and an error message if the points may be thousands separators.

        No decimal format pads some numbers with zeros and leaves others whole.
        """
        far_larger = self._largest_whole > 2 * self._largest_pointed > 0
        if self._possible and (far_larger or (self._padded >= MANY_PADDED and self._largest_whole >= 0)):
            return self._first[0], _ambiguous(self._first[1])
        return None


def _ambiguous(cell: str) -> str:
    return f'"{cell}" is ambiguous; use one decimal mark and no thousands separator'
