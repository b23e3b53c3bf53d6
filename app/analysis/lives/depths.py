"""A solid plate's life is that of the depth at which it is shortest."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from striation.analysis.lives.outcome import Outcome
from striation.analysis.result import Depth
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.strains import Strains
from striation.case.case import Case, MeshedCase

Found = TypeVar("Found", bound=Outcome)


def life_over_depths(case: Case, solves: Solves, life_at: Callable[[Strains], Found]) -> Found:
    middle = life_at(Strains(case, solves))
    if not (isinstance(case, MeshedCase) and case.depths):
        return middle
    settled = replace(case, lengths=tuple(length for length in solves.cyclic.lengths if length))
    lives = [life_at(Strains(settled, solves, depth)) for depth in range(len(case.depths))]
    worst = int(np.argmin([np.inf if life.cycles is None else life.cycles for life in lives]))
    regime = int(np.argmax(lives[worst].damage_shares))
    depths = [
        Depth(
            depth_mm=depth,
            cycles=life.cycles,
            stop=life.life.stop,
            growth=life.growth,
            tip_amplitude=life.strain_tables[regime].strain_amplitude[:, 0].tolist(),
        )
        for depth, life in zip(case.depths, lives, strict=True)
    ]
    return replace(lives[worst], depths=depths[::-1], depth=worst)
