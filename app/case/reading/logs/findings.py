"""What was found in a log and done about it."""

from dataclasses import dataclass
from typing import Literal

from striation.case.reading.logs.channels import Channel

Kind = Literal[
    "newest-first", "clock-change", "repeated-time", "gap", "dropout", "out-of-range", "spike", "frozen", "unit"
]
Severity = Literal["note", "warning"]


@dataclass(frozen=True)
class Finding:
    """All of one kind in one channel."""

    kind: Kind
    severity: Severity
    """A warning where the life may be wrong by it."""
    sentence: str
    channel: Channel | None = None
    """None for the times, which all share."""


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def duration(seconds: float, round_up: bool = False) -> str:
    """As a case may write it."""
    size, unit = next((own for own in ((86_400, "d"), (3600, "h"), (60, "min")) if seconds >= 2 * own[0]), (1, "s"))
    return f"{int(seconds // size) + 1} {unit}" if round_up else f"{round(seconds / size, 1) or seconds:g} {unit}"
