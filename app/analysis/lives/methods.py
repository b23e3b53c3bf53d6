"""The life by the case's own method, and by the others for comparison."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from striation.analysis.lives.by_anchor import AnchoredOutcome, anchored_life
from striation.analysis.lives.by_damage import damage_life
from striation.analysis.lives.by_law import LawOutcome, law_life
from striation.analysis.lives.outcome import Outcome
from striation.analysis.lives.retarded import retarded_life
from striation.analysis.solving.solves import Solves
from striation.case.case import Case
from striation.kinetics.anchored.tips import TipTable
from striation.kinetics.life import Stop
from striation.kinetics.path import CrackPath

ANCHORED, UNRETARDED = "anchored", "unretarded"


@dataclass(frozen=True, eq=False)
class Lives:
    main: Outcome
    others: dict[str, Outcome] = field(default_factory=dict)
    """Those that start before the main one ends."""
    tips: Sequence[TipTable] = ()
    """By regime, where some life is anchored."""


def find_lives(case: Case, path: CrackPath, ending: Stop, solves: Solves, first_overload: float = 0.0) -> Lives:
    """`path` is that on which the part stands, and `ending` what cuts it short."""
    main: Outcome
    others: dict[str, Outcome] = {name: law_life(case, path, solves, name) for name in case.laws}
    if not case.model.steps_damage:
        main = others.pop(case.model.method)
        if case.model.retardation and isinstance(main, LawOutcome):
            others[UNRETARDED], main = main, retarded_life(case, main, first_overload)
    elif case.model.anchored:
        main = anchored_life(case, path, solves)
    else:
        main = damage_life(case, path, solves)
        if case.has_solved_tips:
            others[ANCHORED] = anchored_life(case, path, solves)
    anchored = others.get(ANCHORED, main)
    main, others = main.ended_by(ending), {name: other.ended_by(ending) for name, other in others.items()}
    others = {name: other for name, other in others.items() if other.life.lengths[0] <= main.life.lengths[-1]}
    return Lives(main, others, anchored.crack.tables if isinstance(anchored, AnchoredOutcome) else ())
