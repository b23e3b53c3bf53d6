"""What a case says of its log."""

from typing import Literal, Protocol

DateOrder = Literal["dmy", "mdy", "ymd"]


class LogSettings(Protocol):
    """As `LogKeys` holds it, which a reader may not import."""

    @property
    def time(self) -> str | int: ...

    @property
    def time_unit(self) -> str | None: ...

    @property
    def date_order(self) -> DateOrder | None: ...

    @property
    def max_gap(self) -> float | None: ...
