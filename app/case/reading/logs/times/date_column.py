"""A log's dates, gathered from its blocks. Every order of day and month is followed until a date rules it out."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone
from typing import get_args

import numpy as np

from striation.case.reading.logs.rows import Block, refusal
from striation.case.reading.logs.settings import DateOrder
from striation.case.reading.logs.times.stamps import DAY, NO_DAY, Integers, by_shape, stamp_in
from striation.case.reading.tables.numbers import is_number
from striation.case.reading.tables.table import Table

_IN_HEADING: dict[DateOrder, str] = {"dmy": r"(dd|tt)\Wmm\W[yj]", "mdy": r"mm\Wdd\Wy", "ymd": r"[yj]\Wmm\W(dd|tt)"}


@dataclass(frozen=True, eq=False)
class Dates:
    microseconds: Integers
    """Microseconds since 1970, in UTC if the timestamps have zones. Those with no date count from their own zero."""
    dated: bool
    zones: tuple[timezone, timezone] | None
    """The time zones of the first line and of the last."""

    def moment(self, microseconds: int, newest_first: bool) -> datetime:
        moment = datetime(1970, 1, 1) + timedelta(microseconds=microseconds)
        return moment.replace(tzinfo=UTC).astimezone(self.zones[newest_first]) if self.zones else moment


def stamp_columns(table: Table, at: int) -> list[int]:
    """Return the timestamp column, or a date and a time column side by side. It is empty if the time is a number."""
    row = [*table.layout.rows[0], *[""] * table.width]
    if (stamp := stamp_in(row[at])) is None:
        later = (cells[at] for cells in table.layout.rows if at < len(cells))
        return [at] * (not is_number(row[at]) and any(map(stamp_in, later)))
    for beside in (at + 1, at - 1) if stamp.has_date else (at - 1, at + 1):
        if 0 <= beside < table.width and (other := stamp_in(row[beside])):
            date, clock = (stamp, other) if stamp.has_date else (other, stamp)
            if date.has_date and not clock.has_date and not date.clock()[0].any():
                return [at, beside] if stamp.has_date else [beside, at]
    return [at]


class DateColumn:
    def __init__(self, table: Table, columns: list[int], order: DateOrder | None) -> None:
        self._table, self._columns = table, columns
        heading = f"{table.headings[columns[0]]} {table.unit_row(columns[0])}".lower()
        shown = next((candidate for candidate, pattern in _IN_HEADING.items() if re.search(pattern, heading)), None)
        if order and shown and order != shown:
            raise table.error(f'the heading shows dates as "{shown}", but log.date_order is "{order}"; make them agree')
        self._stated = order or shown
        orders: tuple[DateOrder, ...] = (self._stated,) if self._stated else get_args(DateOrder)
        self._days = {candidate: list[np.ndarray]() for candidate in orders}
        self._clocks: list[Integers] = []
        self._form: tuple[bool, bool] | None = None
        self._offsets: list[int] = []
        self._ambiguities: dict[tuple[DateOrder, DateOrder], tuple[int, str]] = {}

    def add(self, block: Block) -> None:
        cells = block.cells[self._columns[0]]
        if len(self._columns) == 2:
            dates = (cell.removesuffix(" 00:00:00") for cell in cells)
            cells = [f"{date} {clock}" for date, clock in zip(dates, block.cells[self._columns[1]], strict=True)]
        clock, offset = np.zeros((2, len(cells)), np.int64)
        days = {order: np.zeros(len(cells), np.int32) for order in self._days}
        readable, dated, zoned = np.zeros((3, len(cells)), bool)
        for rows, stamps in by_shape(cells):
            if stamps:
                clock[rows], readable[rows] = stamps.clock()
                offset[rows], dated[rows], zoned[rows] = stamps.offset(), stamps.has_date, stamps.has_zone
                readable[rows] &= stamps.has_date or ("second" in stamps.fields and "half" not in stamps.fields)
                for order in days if stamps.has_date else ():
                    days[order][rows] = stamps.days(order, bool(self._stated))
        self._form = self._form or (bool(dated[0]), bool(zoned[0]))
        for wrong, problem in (
            (~readable | (np.abs(offset) >= DAY), "is no date and time; write it like 2024-03-05 14:30:00"),
            (dated != self._form[0], "differs from the first row in having a date or none; write all alike"),
            (zoned != self._form[1], "differs from the first row in having a zone or none; write all alike"),
        ):
            for row in np.flatnonzero(wrong)[:1].tolist():
                raise refusal(self._table, block.lines[row], f'log.time: "{cells[row][:40]}" {problem}')
        self._follow_orders(block, cells, days)
        self._clocks.append(clock - offset)
        self._offsets = [*(self._offsets[:1] or [int(offset[0])]), int(offset[-1])]

    def finished(self) -> Dates:
        # With dots the day usually comes first, but not if that would make years of what may be days.
        spans = {order: np.ptp(np.concatenate(days)) for order, days in self._days.items()}
        dotted = re.match(r"\D*\d+\.\d+\.", self._ambiguities.get(("dmy", "ymd"), (0, ""))[1])
        if dotted and spans.get("dmy", np.inf) <= spans.get("ymd", -1):
            del self._days["ymd"]
        for (one, other), (line, cell) in self._ambiguities.items():
            if one in self._days and other in self._days:
                raise refusal(
                    self._table,
                    line,
                    f'the date "{cell}" can be read two ways, and no other settles it; give the order of day, month '
                    f'and year as log.date_order = "{one}" or "{other}"',
                )
        microseconds = np.concatenate(self._clocks)
        microseconds += np.concatenate(next(iter(self._days.values()))).astype(np.int64) * DAY
        self._clocks.clear()
        self._days.clear()
        assert self._form is not None
        first, last = (timezone(timedelta(microseconds=offset)) for offset in self._offsets)
        return Dates(microseconds, self._form[0], (first, last) if self._form[1] else None)

    def _follow_orders(self, block: Block, cells: list[str], days: dict[DateOrder, np.ndarray]) -> None:
        """Drop each date order that gives an impossible date, and note where the remaining orders disagree."""
        failures = {
            order: int(np.argmax(numbers == NO_DAY)) for order, numbers in days.items() if (numbers == NO_DAY).any()
        }
        for order, row in sorted(failures.items(), key=lambda failure: failure[1]):
            del self._days[order], days[order]
            if not days:
                reason = f' in the order "{order}"' if self._stated else " in the order of the dates above it"
                problem = f'"{cells[row][:40]}" is no possible date{reason}; correct it, or log.date_order'
                raise refusal(self._table, block.lines[row], problem)
        for one, numbers in days.items():
            self._days[one].append(numbers)
            for other in days:
                if one < other and (differ := numbers != days[other]).any():
                    row = int(differ.argmax())
                    self._ambiguities.setdefault((one, other), (int(block.lines[row]), cells[row]))
