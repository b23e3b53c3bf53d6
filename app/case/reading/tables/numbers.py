"""Numbers as spreadsheets and people write them."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from striation.case.reading.units import NUMBER, with_carets
from striation.materials.elasticity import Floats

LONGEST_NUMBER = 60
_NUMBER = re.compile(NUMBER)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")  # 1,234: a thousand, or one and a bit
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[ \xa0\u202f'](?=\d{3}(?!\d))")
_POWER_OF_TEN = re.compile(r"\s*[·∙⋅×xх*]\s*10\s*\^\s*|(?<=[\d.])[dD](?=[+-]\d)")


def number_in(cell: str) -> float | None:
    """A comma counts as a decimal mark."""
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
    """NaN where a cell holds none."""
    text = "".join(cells)
    if "_" not in text:
        with suppress(ValueError):  # plain numbers, as in a long history, need no look at each
            values = np.array([cell.replace(",", ".") for cell in cells] if "," in text else cells, dtype=np.float64)
            return np.where(np.isfinite(values), values, np.nan)
    return np.array([np.nan if (value := number_in(cell)) is None else value for cell in cells])
