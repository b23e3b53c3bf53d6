"""The table that a case asks for, and the record of how it was read."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class ColumnReading:
    quantity: str
    place: str
    unit: str
    unit_source: str
    lowest: float
    highest: float
    """`lowest` and `highest` are in `unit`."""


@dataclass(frozen=True)
class Reading:
    """How a file was read: which rows, and which column and unit gave each quantity."""

    file: str
    first_line: int
    last_line: int
    rows: int
    columns: list[ColumnReading] = field(default_factory=list)

    def sentences(self) -> Iterator[str]:
        yield f"{self.file}: {self.rows} rows, from line {self.first_line} to {self.last_line}."
        for column in self.columns:
            unit = "" if column.unit == "-" else f" {column.unit}"
            source = f", by {column.unit_source}" if unit or column.unit_source != "the default" else ""
            yield f"  {column.quantity} in {column.place}: {column.lowest:g} to {column.highest:g}{unit}{source}."


@dataclass(frozen=True)
class TableFile:
    path: Path
    columns: Sequence[str] | None = None
    """Headings to use in place of those in the file."""
    readings: list[Reading] = field(default_factory=list)
    """A shared list, to which reading this table appends its record."""
    by_flag: bool = False
    """Whether `columns` is an option of the command, and not a key."""

    def naming(self, headings: Sequence[str]) -> str:
        """Return the option or key that a user would write to give the columns these headings."""
        if self.by_flag:
            return f'--columns "{",".join(headings)}" (in Python, a list)'
        return f"columns = {json.dumps(list(headings), ensure_ascii=False)} beside its file"
