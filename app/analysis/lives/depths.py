"""A solid plate's life is that of the depth at which it is shortest."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from striation.analysis.cracks.part_crack import PartCrack
from striation.analysis.lives.outcome import Outcome
from striation.analysis.result import Depth
from striation.analysis.solving.strains import Strains

Found = TypeVar("Found", bound=Outcome)


def life_over_depths(crack: PartCrack, life_at: Callable[[Strains], Found]) -> Found:
    """Find the life at each depth of a solid plate, on the lengths that the mid-plane needed. Return the least."""
    case, solves = crack.case, crack.solves
    middle = life_at(Strains(case, solves))
    if not case.depths:
        return middle
    settled = replace(case, lengths=tuple(length for length in solves.cyclic.lengths if length))
    lives = [life_at(Strains(settled, solves, depth)) for depth in range(len(case.depths))]
    worst = int(np.argmin([outcome.life.total for outcome in lives]))
    regime = int(np.argmax(lives[worst].life.regime_shares))
    depths = [
        Depth(
            depth_mm=depth,
            cycles=outcome.cycles,
            stop=outcome.life.stop,
            growth=outcome.growth,
            tip_amplitude=outcome.strain_tables[regime].strain_amplitude[:, 0].tolist(),
        )
        for depth, outcome in zip(case.depths, lives, strict=True)
    ]
    return replace(lives[worst], depths=depths[::-1], depth=worst)
