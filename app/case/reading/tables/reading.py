"""What a case asks to be read, and the record of how it was understood."""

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
    """In that unit."""


@dataclass(frozen=True)
class Reading:
    """How a file was understood."""

    file: str
    first_line: int
    last_line: int
    rows: int
    columns: list[ColumnReading] = field(default_factory=list)

    def sentences(self) -> Iterator[str]:
        yield f"{self.file}: {self.rows} rows, from line {self.first_line} to {self.last_line}."
        for own in self.columns:
            unit = "" if own.unit == "-" else f" {own.unit}"
            source = f", by {own.unit_source}" if unit or own.unit_source != "the default" else ""
            yield f"  {own.quantity} in {own.place}: {own.lowest:g} to {own.highest:g}{unit}{source}."


@dataclass(frozen=True)
class TableFile:
    path: Path
    columns: Sequence[str] | None = None
    """Headings in place of the file's own."""
    readings: list[Reading] = field(default_factory=list)
    """The table adds its own."""
    by_flag: bool = False
    """Whether `columns` is an option of the command, and not a key."""

    def naming(self, headings: Sequence[str]) -> str:
        """What a user writes to name the columns so."""
        if self.by_flag:
            return f'--columns "{",".join(headings)}" (in Python, a list)'
        return f"columns = {json.dumps(list(headings), ensure_ascii=False)} beside its file"
