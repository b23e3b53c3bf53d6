"""Parsing the many formats of a date and a time of day.

Stamps that differ only in their digits have one shape. A pattern is matched once for each shape, and says where the
fields stand in all of its stamps.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from striation.case.reading.logs.settings import DateOrder

Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]

SECOND = 1_000_000  # stamps are counted in whole microseconds
DAY = 86_400 * SECOND
NO_DAY = -(10**6)
LONGEST_STAMP = 60
_MONTHS = {
    name.encode(): number
    for number, names in enumerate(
        [
            "jan january januar",
            "feb february februar",
            "mar march mär märz mrz",
            "apr april",
            "may mai",
            "jun june juni",
            "jul july juli",
            "aug august",
            "sep sept september",
            "oct october okt oktober",
            "nov november",
            "dec december dez dezember",
        ],
        1,
    )
    for name in names.split()
}
_ZONE_HOURS = {b"z": 0, b"utc": 0, b"gmt": 0, b"cet": 1, b"mez": 1, b"cest": 2, b"mesz": 2, b"eet": 2, b"eest": 3}
_NAME = "|".join(sorted((name.decode() for name in _MONTHS), key=len, reverse=True))
_BY = "[-/., _]{0,2}"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}[., _]{1,2})?"
_CLOCK = (
    r"(?P<hour>\d{1,6}):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<fraction>\d{1,9}))?)?"
    r"(?:[ _]?(?P<half>[ap])\.?m\.?)?"
)
_ZONE = (
    f"(?:[ _]?(?P<zone>{b'|'.join(_ZONE_HOURS).decode()}))?"
    r"(?:[ _]?(?P<sign>[-+])(?P<zone_hour>\d\d?)(?::?(?P<zone_minute>\d\d))?)?"
)
_DATES = (
    r"(?P<first>\d{4}|\d\d?)(?P<mark>[-/.])(?P<middle>\d\d?)(?P=mark)(?P<last>\d{4}|\d\d?)",
    rf"(?P<first>\d{{4}}|\d\d?){_BY}(?P<name>{_NAME}){_BY}(?P<last>\d{{4}}|\d\d?)",
    rf"(?P<name>{_NAME}){_BY}(?P<first>\d\d?)(?:st|nd|rd|th)?[-/., _]{{1,2}}(?P<last>\d{{4}}|\d\d)",
)
_SHAPES = [
    re.compile(pattern.encode())
    for pattern in (
        *(f"{_WEEKDAY}{date}(?:(?:t|,?[ _]+){_CLOCK}{_ZONE})?" for date in _DATES),
        r"(?P<first>\d{4})(?P<middle>\d\d)(?P<last>\d\d)[t _](?P<hour>\d\d):?(?P<minute>\d\d):?(?P<second>\d\d)?"
        + _ZONE,
        rf"(?:(?P<days>\d{{1,5}}) days?, )?{_CLOCK}{_ZONE}",
    )
]
_TIME_IN_LINE = r"\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m\b)?"
IN_LINE = re.compile(
    rf"(?i)(?<![\w.]){_WEEKDAY}(?:\d{{1,4}}([-/.])\d\d?\1\d{{1,4}}|\d\d?[-/. ]{{1,2}}(?:{_NAME})[-/. ]{{1,2}}\d{{2,4}}"
    rf"|(?:{_NAME})\.? \d\d?,? \d{{4}})(?:(?:t| +){_TIME_IN_LINE})?|(?<![\w.]){_TIME_IN_LINE}"
)
_DIGITS_AS_ZERO = bytes.maketrans(b"123456789", b"0" * 9)


@dataclass(frozen=True, eq=False)
class Stamps:
    """Timestamps that differ only in their digits, and so are parsed together."""

    fields: dict[str, bytes]
    spans: dict[str, tuple[int, int]]
    characters: NDArray[np.uint8]

    @property
    def has_date(self) -> bool:
        return "first" in self.fields

    @property
    def has_zone(self) -> bool:
        return "zone" in self.fields or "sign" in self.fields

    def number(self, field: str) -> Integers:
        total = np.zeros(len(self.characters), np.int64)
        for at in range(*self.spans.get(field, (0, 0))):
            total = 10 * total + (self.characters[:, at] - ord("0"))
        return total

    def clock(self) -> tuple[Integers, Mask]:
        """Return the microseconds since midnight, and whether each is a possible time of day."""
        hour, minute, second = map(self.number, ("hour", "minute", "second"))
        possible = (minute < 60) & (second <= 60)
        if half := self.fields.get("half"):
            possible &= hour <= 12
            hour = hour % 12 + 12 * (half == b"p")
        fraction = self.number("fraction") * SECOND // 10 ** len(self.fields.get("fraction", b""))
        clock = self.number("days") * DAY + ((hour * 60 + minute) * 60 + second) * SECOND + fraction
        return clock, possible & (clock <= DAY) if self.has_date else possible

    def offset(self) -> Integers:
        """Return the time zone's offset from UTC, in microseconds."""
        minutes = (60 * self.number("zone_hour") + self.number("zone_minute")) * (
            -1 if self.fields.get("sign") == b"-" else 1
        )
        minutes += 60 * _ZONE_HOURS.get(self.fields.get("zone", b""), 0)
        return minutes * (60 * SECOND)

    def days(self, order: DateOrder, stated: bool) -> Integers:
        """Return the days since 1970, or NO_DAY if impossible. An unambiguous format gives the same for every order."""
        head, tail, name = len(self.fields["first"]), len(self.fields["last"]), self.fields.get("name")
        if head == 4:
            order = "ymd"
        elif name:
            order = (
                "ymd" if stated and order == "ymd" and tail < 4 and self.spans["name"] > self.spans["first"] else "dmy"
            )
        elif self.fields.get("mark") == b"." and not stated and (order == "mdy" or head < 2):
            order = "dmy"
        first, last = self.number("first"), self.number("last")
        middle = np.full(len(first), _MONTHS[name]) if name else self.number("middle")
        year, month, day = {"ymd": (first, middle, last), "dmy": (last, middle, first), "mdy": (last, first, middle)}[
            order
        ]
        if (digits := head if order == "ymd" else tail) == 2:
            year = year + np.where(year < 69, 2000, 1900)
        months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
        start, end = (
            month_start.astype("datetime64[D]").astype(np.int64)
            for month_start in (months, months + np.timedelta64(1, "M"))
        )
        possible = (month >= 1) & (month <= 12) & (day >= 1) & (day <= end - start) & (year >= 1900) & (year < 2200)
        return np.where(possible & (digits > 1), start + day - 1, NO_DAY)


def by_shape(cells: Sequence[str]) -> Iterator[tuple[Integers, Stamps | None]]:
    """Group the cells by shape. Yield each group's rows and timestamps, or None for cells that are not timestamps."""
    text = "\n".join(cells).replace("\u202f", " ").replace("\xa0", " ").lower().encode()
    written = np.array(text.split(b"\n"), f"S{min(max(map(len, cells)), LONGEST_STAMP) + 4}")
    characters = written.view(np.uint8).reshape(len(cells), -1)
    shapes = np.frombuffer(written.tobytes().translate(_DIGITS_AS_ZERO), written.dtype)
    distinct, which = (
        (shapes[:1], np.zeros(len(cells))) if (shapes == shapes[0]).all() else np.unique(shapes, return_inverse=True)
    )
    for number, shape in enumerate(distinct.tolist()):
        rows, found = np.flatnonzero(which == number), _matched(shape) if len(shape) < written.itemsize else None
        yield rows, Stamps(*found, characters[rows]) if found else None


def stamp_in(cell: str) -> Stamps | None:
    return next(by_shape([cell]))[1] if re.search(r"\d", cell) else None


@lru_cache(1024)
def _matched(shape: bytes) -> tuple[dict[str, bytes], dict[str, tuple[int, int]]] | None:
    for pattern in _SHAPES:
        if match := pattern.fullmatch(shape):
            fields = {name: text for name, text in match.groupdict().items() if text}
            return fields, {name: match.span(name) for name in fields}
    return None
