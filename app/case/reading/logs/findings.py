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
    """A note or warning that covers all occurrences of one kind of fault in one channel."""

    kind: Kind
    severity: Severity
    """It is a warning if the fault may make the life wrong."""
    sentence: str
    channel: Channel | None = None
    """None if the finding is about the times, which all channels share."""


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def duration(seconds: float, round_up: bool = False) -> str:
    """Format a time span in a form that a case file accepts, like "3 h"."""
    size, unit = next((pair for pair in ((86_400, "d"), (3600, "h"), (60, "min")) if seconds >= 2 * pair[0]), (1, "s"))
    return f"{int(seconds // size) + 1} {unit}" if round_up else f"{round(seconds / size, 1) or seconds:g} {unit}"
