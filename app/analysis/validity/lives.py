"""All the warnings of a case's lives, in the order in which they are reported."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from striation.analysis.flaws.life import FlawOutcome
from striation.analysis.lives.by_anchor import AnchoredOutcome
from striation.analysis.lives.by_damage import DamageOutcome
from striation.analysis.lives.by_law import FrontOutcome, PathOutcome
from striation.analysis.lives.methods import ANCHORED, UNRETARDED, Lives
from striation.analysis.lives.outcome import Outcome
from striation.analysis.solving.lengths import SampledK
from striation.analysis.solving.solves import Solves
from striation.analysis.validity.codes import Caveat, Code
from striation.analysis.validity.logs import retardation_warnings
from striation.analysis.validity.methods.anchored import anchored_warnings
from striation.analysis.validity.methods.damage import damage_warnings
from striation.analysis.validity.methods.flaws import (
    assessment_warnings,
    flaw_warnings,
    track_warnings,
    unpaired_flaw_warning,
)
from striation.analysis.validity.methods.laws import law_warnings
from striation.analysis.validity.numerics import k_warnings
from striation.analysis.validity.schedules import schedule_warnings
from striation.analysis.validity.slips import slip_warnings, unpaired_warning
from striation.analysis.validity.stops import collapse_warnings, unloaded_warnings
from striation.analysis.validity.whole_sections import shear_warnings
from striation.case.case import Case, FlawCase
from striation.kinetics.path import CrackPath

NOTABLE_DISAGREEMENT = 3


def life_warnings(case: Case, path: CrackPath, solves: Solves, k: SampledK | None, lives: Lives) -> Iterator[Caveat]:
    """`path` is that on which the section stands."""
    main, own = lives.main, method_warnings(case, lives.main)
    yield from collapse_warnings(case, path, main.life.stop)
    yield from slip_warnings(case, solves)
    yield from shear_warnings(case, solves, main)
    yield from unpaired_warning(case, path, solves, main)
    yield from k_warnings(case, k) if k else ()
    yield from own
    if case.model.anchor and not case.model.steps_damage:
        yield _anchor_unused(case)
    yield from schedule_warnings(solves.plans, path, main.cycles is None)
    yield from _comparisons(case, lives, own)
    yield from unloaded_warnings(case)
    yield from retardation_warnings(lives)
    yield from assessment_warnings(case)


def flaw_life_warnings(case: FlawCase, lives: Lives, main: FlawOutcome) -> Iterator[Caveat]:
    yield from slip_warnings(case, main.solves)
    yield from unpaired_flaw_warning(case, main)
    if case.model.anchor not in (None, case.model.method):
        yield _anchor_unused(case)
    yield from (own := method_warnings(case, main))
    yield from schedule_warnings(
        main.solves.plans,
        replace(case.path, initial=0.0, final=min(case.path.final + (case.centre or 0), case.span)),
        main.cycles is None,
    )
    yield from _comparisons(case, lives, own)
    yield from assessment_warnings(case)


def _anchor_unused(case: Case) -> Caveat:
    return Code.ANCHOR_UNUSED(f'model.anchor is not used, as the method is "{case.model.method}" itself.')


def _comparisons(case: Case, lives: Lives, said: Sequence[Caveat]) -> Iterator[Caveat]:
    for name, other in lives.others.items():
        yield from (replace(caveat, severity="note") for caveat in _of_comparison(case, name, other, said))
        if name != UNRETARDED:
            yield from _disagreement(case, lives.others.get(UNRETARDED, lives.main), name, other)


def method_warnings(case: Case, outcome: Outcome) -> list[Caveat]:
    caveats: list[Caveat] = []
    match outcome:
        case DamageOutcome():
            caveats += damage_warnings(case, outcome)
        case AnchoredOutcome():
            caveats += anchored_warnings(case, outcome)
        case FlawOutcome() if isinstance(case, FlawCase):
            caveats += [*track_warnings(case, outcome), *flaw_warnings(case, outcome)]
        case PathOutcome() | FrontOutcome():
            caveats += law_warnings(case, outcome)
    straight = "The front is kept straight, so each depth's life is found as if the others kept pace with it."
    return caveats + [Code.STRAIGHT_FRONT(straight)] * bool(outcome.depths)


def _of_comparison(case: Case, name: str, other: Outcome, said: Sequence[Caveat]) -> list[Caveat]:
    if name == UNRETARDED or (
        case.model.anchored and name == case.model.anchor
    ):  # the anchored life has those that still apply
        return []
    if isinstance(case, FlawCase) and isinstance(other, FlawOutcome):
        return flaw_warnings(case, other)
    caveats = method_warnings(case, other)
    return [own.about("Anchored comparison") for own in caveats if own not in said] if name == ANCHORED else caveats


def _disagreement(case: Case, main: Outcome, name: str, other: Outcome) -> Iterator[Caveat]:
    lives = [np.inf if outcome.cycles is None else outcome.cycles for outcome in (main, other)]
    start, head_start = other.life.lengths[0], main.head_start(other)
    if main.life_of_flaw and head_start:
        lives[0] = main.life_of_flaw(start) if main.cycles else np.inf
    else:
        lives[0] -= head_start
    if max(lives) > NOTABLE_DISAGREEMENT * min(lives):
        ours, theirs = ("no end" if np.isinf(cycles) else f"{cycles:.3g} cycles" for cycles in lives)
        yield Code.LIVES_DISAGREE(
            f'The lives differ by more than {NOTABLE_DISAGREEMENT} times: "{case.model.method}" gives {ours} and '
            f'"{name}" gives {theirs} from {start:g} mm. '
            "Plan on the shorter unless you can explain the difference."
        )
