"""Loads that come once, such as a proof test or an overspeed. Each is assessed on its own, and grows nothing.

One rule holds for every figure: a crack meets each single event before its first cycle, and has no life if that
breaks it. The event does not come again.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from striation.analysis.cracks.choice import crack_of
from striation.analysis.cracks.part_crack import PartCrack
from striation.analysis.lives.outcome import Outcome
from striation.analysis.solving.workers import Workers
from striation.case.case import Case
from striation.kinetics.engine.growth import grown_on
from striation.kinetics.engine.limits import Limits
from striation.kinetics.fronts.front import Front
from striation.kinetics.life import Life, Stop


@dataclass(frozen=True, eq=False)
class SingleEvent:
    crack: PartCrack
    """The case's crack under this load alone."""

    @property
    def name(self) -> str:
        return self.crack.case.regimes[0].name

    @property
    def start(self) -> Life:
        """The initial crack, as a life of no length."""
        sizes = self.crack.start.sizes
        return Life(
            self.crack.front.length(sizes), np.zeros(1), "final-length", sizes, np.ones(1), np.zeros(0, np.bool_)
        )

    @property
    def k_max(self) -> float | None:
        """Its highest K at the initial crack, if it has a K."""
        k = self.crack.listed_k(0, self.start, self.start.lengths).k
        return float(k[0, 0]) if k.size else None

    @property
    def breaks(self) -> Stop | None:
        """How it breaks the initial crack, if it does."""
        return Limits(np.inf, (), self.crack.limits).broken_at_start(
            self.crack.front.recharacterised(self.start.sizes)
        )[0]

    def critical(self, service: Outcome) -> tuple[float, Stop] | None:
        """Return the length at which it would break the crack that service grows, if it came later, and how."""
        if stop := self.breaks:
            return float(self.start.lengths[0]), stop
        track = grown_on(service.rate, Limits(service.limits.final, self.crack.limits), self.start.sizes[0])
        broken = track.stop in ("fracture", "collapse", "assessment")
        return (critical_length(self.crack.front, track), track.stop) if broken else None


def single_events(case: Case, workers: Workers) -> list[SingleEvent]:
    return [SingleEvent(crack_of(case.under(regime), workers, grows=False)) for regime in case.once]


def limits_of(crack: PartCrack, events: Sequence[SingleEvent]) -> Limits:
    """Gather all that can end the life of a case's crack."""
    return Limits(crack.case.path.final, crack.limits, [limit for event in events for limit in event.crack.limits])


def critical_length(front: Front, track: Life) -> float:
    """Return a track's last length. A flaw that fails as it is recharacterised keeps the one by which it is found."""
    before = track.sizes[-2:-1]
    return float(track.lengths[-1 if np.array_equal(front.recharacterised(before), before) else -2])
