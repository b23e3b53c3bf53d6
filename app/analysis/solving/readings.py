"""What a life reads from one regime's solved cycles. The rough solutions are corrected by those solved in full."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from striation.analysis.solving.cyclic import SolvedCycle
from striation.materials.elasticity import Floats

PLAIN_ERROR, TURNING_ERROR, COMPRESSED_ERROR = 0.005, 0.01, 0.06
"""The error allowed for in a rough solution. Few increments cost more where the stress changes its direction, as it may
under heat or on a path of several instants, and most where the crack is open for only a small part of its cycle."""
UNCHECKED_ERROR = 0.02  # at least, until a regime has some solution in full to compare with
COMPRESSED_RATIO = -1.2  # the R under which a cycle counts as mostly compressive
MOST_CORRECTION = 0.04  # a solution that is further out says little about the others, and only widens their error

Reader = Callable[[SolvedCycle, bool], Floats]
"""From a cycle, and whether its rough solution is meant, to positive values as (cycle in the pass, quantity)."""


@dataclass(frozen=True, eq=False)
class Readings:
    cycles: Mapping[float, Sequence[SolvedCycle]]
    """By crack length."""
    values: Mapping[SolvedCycle, Floats]
    rough_error: float
    """The relative error that the corrected rough values may still have, against those solved in full."""

    @classmethod
    def of(cls, cycles: Mapping[float, Sequence[SolvedCycle]], read: Reader) -> Self:
        """Read each cycle's best solution, and scale the rough ones by the mean ratio of full to rough."""
        every = [cycle for at_length in cycles.values() for cycle in at_length]
        values = {cycle: read(cycle, not cycle.full) for cycle in every}
        both = [(values[cycle][0], read(cycle, True)[0]) for cycle in every if cycle.full and cycle.rough]
        if not both:
            return cls(cycles, values, max([UNCHECKED_ERROR, *map(_allowed_error, every)]))
        logs = np.log([(full + 1e-12) / (rough + 1e-12) for full, rough in both])
        correction = np.clip(logs.mean(axis=0), -MOST_CORRECTION, MOST_CORRECTION)
        values |= {cycle: values[cycle] * np.exp(correction) for cycle in every if not cycle.full}
        spread = float(np.abs(logs - correction)[:, 0].mean())
        return cls(cycles, values, max(spread, max(map(_allowed_error, every)) / (1 + len(both))))

    @property
    def most_cycles(self) -> int:
        return max(map(len, self.cycles.values()))

    def by_length(self, raised: int | None = None, factor: float = 1.0) -> dict[float, Floats]:
        """Return the values as (cycle, quantity). At each length, those of the solve numbered `raised` get a factor."""
        return {
            length: np.vstack([self.values[cycle] * (factor if n == raised else 1) for n, cycle in enumerate(cycles)])
            for length, cycles in self.cycles.items()
        }


def _allowed_error(cycle: SolvedCycle) -> float:
    loads, opening = cycle.task.cycle, cycle.best.history.opening
    if cycle.task.mesh.length and opening.min() < COMPRESSED_RATIO * opening.max():
        return COMPRESSED_ERROR
    return TURNING_ERROR if loads.heated or len(loads.values) > 2 else PLAIN_ERROR
