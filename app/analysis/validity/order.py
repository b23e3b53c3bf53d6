"""Warnings about the order of cycles: retardation, and loads that come once."""

from collections.abc import Iterator, Sequence

import numpy as np

from striation.analysis.lives.methods import UNRETARDED, Lives
from striation.analysis.lives.outcome import Outcome
from striation.analysis.lives.single_events import SingleEvent
from striation.analysis.result import OnceResult
from striation.analysis.validity.codes import Caveat, Code
from striation.analysis.validity.input_mistakes import uncracked_stresses
from striation.errors import SolveError

NOTABLE_RETARDATION = 1.02


def retardation_warnings(lives: Lives) -> Iterator[Caveat]:
    """Warn where the life rests on retardation, or where that was left out."""
    plain = lives.others.get(UNRETARDED)
    if lives.why_unretarded:
        yield Code.RETARDATION_DROPPED(lives.why_unretarded)
    elif plain and plain.cycles and (gain := (lives.main.cycles or 0) / plain.cycles) > NOTABLE_RETARDATION:
        yield Code.RESTS_ON_RETARDATION(
            f"Retardation makes the life {gain:.3g} times as long. No measured test backs this model here, and it "
            "ignores the compression that undoes an overload. Plan on the unretarded life, unless a test bears it out.",
            life_factor=gain,
        )


def once_warnings(results: Sequence[OnceResult]) -> Iterator[Caveat]:
    """Warn of each single event that breaks some crack on the path."""
    for event in results:
        if event.critical_length_mm is not None:
            ending = "reaches the assessment curve" if event.stop == "assessment" else f"ends in {event.stop}"
            later = f"a crack of {event.critical_length_mm:.3g} mm, should it come later"
            yield Code.BREAKS_ONCE(
                f'Regime "{event.name}", which comes once, {ending} with '
                f"{'the initial crack' if event.fails else later}."
            )


def overload_warnings(event: SingleEvent, main: Outcome) -> Iterator[Caveat]:
    """Warn where a single event yields a through crack's path in compression. Only a flaw feels the tension left."""
    plans, case = event.crack.solves.plans.loaded, event.crack.case
    if main.crack.flaw or not main.cycles or not plans or plans[0].case.section.mouth_length:
        return
    if event.crack.listed_k(0, event.start, event.start.lengths).k[1, 0] >= 0:
        return
    try:
        ((depths, stresses),) = event.crack.solves.workers.run(uncracked_stresses(plans))
    except SolveError:
        return
    strengths = np.array([material.yield_stress or np.inf for material in case.layers.items])[case.layers.index(depths)]
    if (yielded := stresses[..., 1].min(axis=0) < -strengths).any():
        yield Code.YIELDING_IGNORED(
            f"it yields the uncracked part in compression as deep as {depths[yielded].max():.3g} mm. That leaves "
            "tension, which speeds up a through crack and is not counted. Give it as a residual stress, or give the "
            "crack a shape."
        )
