"""Reading a log's time column where it holds numbers and not dates."""

import numpy as np

from striation.case.reading.logs.channel_units import time_unit
from striation.case.reading.logs.findings import Finding
from striation.case.reading.logs.rows import refusal
from striation.case.reading.logs.times.stamps import Integers
from striation.case.reading.tables.reading import ColumnReading
from striation.case.reading.tables.table import Table
from striation.case.reading.units import TIME
from striation.materials.elasticity import Floats

_SPREADSHEET_DAYS = (25_569, 73_050)  # 1970 to 2100
_UNIX_SECONDS = (3e8, 4.1e9)  # 1980 to 2100
_PACKED_DATES = (19_700_101, 21_000_101)


def elapsed_seconds(
    table: Table, at: int, stated: str | None, written: Floats, lines: Integers
) -> tuple[Floats, list[Finding]]:
    for row in np.flatnonzero(~(np.abs(written) < 1e30))[:1].tolist():
        raise refusal(table, lines[row], f"{table.place(at)} holds no time; write one, or correct log.time")
    unit, lowest, highest = time_unit(table, at, stated), float(written.min()), float(written.max())

    def within(ends: tuple[float, float]) -> bool:
        return ends[0] <= lowest and highest <= ends[1]

    assumed = unit.source == "the default" and not within(_UNIX_SECONDS)
    days = within(_SPREADSHEET_DAYS) and highest - lowest <= len(written)
    if assumed and (days or within(_PACKED_DATES) or lowest > _UNIX_SECONDS[1]):
        raise refusal(
            table,
            lines[0],
            f"the time {written[0]:.15g} is unlikely to be in seconds; write dates like 2024-03-05 14:30:00, or give "
            'log.time_unit: "d" for a spreadsheet\'s dates, "ms" for milliseconds, or "s"',
        )
    table.reading.columns.append(ColumnReading("time", table.place(at), unit.name, unit.source, lowest, highest))
    sentence = f"The time in {table.place(at)} has no unit, and is taken in seconds; log.time_unit gives another."
    return TIME.convert(written - written[0], unit.name), [Finding("unit", "warning", sentence)] * assumed
