"""The life by the case's own method, and by the others for comparison."""

from dataclasses import dataclass, field
from typing import cast

import numpy as np

from striation.analysis.cracks.part_crack import PartCrack
from striation.analysis.cracks.section import SectionCrack
from striation.analysis.cracks.solved_tips import SolvedTips
from striation.analysis.cracks.through import ThroughCrack
from striation.analysis.lives.by_anchor import anchored_life
from striation.analysis.lives.by_damage import damage_life
from striation.analysis.lives.by_law import law_life
from striation.analysis.lives.outcome import Outcome
from striation.analysis.lives.retarded import retarded_life
from striation.kinetics.engine.growth import end_of_path
from striation.kinetics.engine.limits import Limits
from striation.kinetics.life import Life

ANCHORED, UNRETARDED = "anchored", "unretarded"


@dataclass(frozen=True, eq=False)
class Lives:
    main: Outcome
    others: dict[str, Outcome] = field(default_factory=dict)
    """Those that start before the main one ends."""
    tips: SolvedTips | None = None
    """Where some life is anchored."""
    why_unretarded: str | None = None
    """Why the retardation that the case asks for was left out, if it was."""


def find_lives(crack: PartCrack, limits: Limits, first_overload: float) -> Lives:
    """Grow the crack by every method that the case has data for. `first_overload` is the single events' highest K."""
    case, model, tips, why_unretarded = crack.case, crack.case.model, None, None
    others = {name: law_life(crack, limits, name) for name in case.laws}
    if not model.steps_damage:
        main = others.pop(model.method)
        if model.retardation:
            others[UNRETARDED], (main, why_unretarded) = main, retarded_life(main, first_overload)
    elif failed := _failed_at_once(crack, limits):
        main = failed
    elif model.anchored:
        main = anchored = anchored_life(cast(SectionCrack, crack), limits)
        tips = anchored.tips
    else:
        main = damage_life(cast(ThroughCrack, crack), limits)
        if case.has_solved_tips:
            others[ANCHORED] = anchored = anchored_life(cast(SectionCrack, crack), limits)
            tips = anchored.tips
    others = {name: other for name, other in others.items() if other.life.lengths[0] <= main.life.lengths[-1]}
    return Lives(main, others, tips, why_unretarded)


def _failed_at_once(crack: PartCrack, limits: Limits) -> Outcome | None:
    """Return no life if the initial crack is past a limit. Its cycles may then be beyond what can be solved."""
    end, (stop,) = end_of_path(crack.front, limits, crack.start)
    if end[0] > crack.case.path.initial:
        return None
    life = Life(end, np.zeros(1), stop, crack.start.sizes, np.zeros(crack.regime_count), np.zeros(0, dtype=np.bool_))
    return Outcome(life=life, crack=crack, limits=limits, rate=crack.any_rate, anchor=crack.case.model.anchor)
