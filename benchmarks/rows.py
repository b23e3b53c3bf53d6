"""One line of a comparison."""

from dataclasses import dataclass
from typing import Literal

BAND = 0.03

Status = Literal["pass", "fail", "known difference", "no reference"]


@dataclass(frozen=True)
class Row:
    quantity: str
    computed: float | None
    reference: float | None = None
    source: str = ""
    """Where the reference comes from."""
    tolerance: float | None = None
    """The allowed relative deviation, either way."""
    limit: Literal["at most", "at least"] | None = None
    """Set if the reference is a bound, not a value."""
    known_difference: str = ""
    """Why the row is not expected to agree."""
    recorded: float | None = None
    """The value of a known difference when it was explained. The row fails once it leaves the band around that."""

    def __post_init__(self) -> None:
        if self.reference is not None and self.tolerance is None and not (self.limit or self.known_difference):
            raise ValueError(f"{self.quantity}: a reference needs a tolerance, or a reason for having none")

    @property
    def deviation(self) -> float | None:
        return self.computed / self.reference - 1 if self.reference and self.computed is not None else None

    @property
    def status(self) -> Status:
        if self.reference is None:
            return "no reference"
        if self.computed is None:
            return "fail"
        excess = self.computed - self.reference
        if self.limit:
            met = excess <= 0 if self.limit == "at most" else excess >= 0
        else:
            met = self.tolerance is not None and abs(excess) <= self.tolerance * abs(self.reference)
        steady = self.recorded is not None and abs(self.computed - self.recorded) <= BAND * abs(self.recorded)
        return "pass" if met else "known difference" if self.known_difference and steady else "fail"
