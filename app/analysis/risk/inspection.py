"""The figures that a case's `[inspection]` asks for."""

from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from striation.analysis.flaws.life import flaw_lives
from striation.analysis.lives.by_law import law_life
from striation.analysis.lives.ends.collapse import standing_path
from striation.analysis.lives.outcome import Outcome
from striation.analysis.result import Decisions, LifeLeft
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.workers import Workers
from striation.case.case import Case, FlawCase
from striation.case.keys.risk import InspectionKeys
from striation.kinetics.risk.inspection import cycles_left, largest_flaw


@dataclass(frozen=True, eq=False)
class Inspected:
    decisions: Decisions
    has_shape: bool
    regrown: dict[tuple[float, float], Outcome]
    """The lives of the cracks whose half-length was measured too, by their two sizes."""


def inspect(case: Case, keys: InspectionKeys, main: Outcome, workers: Workers) -> Inspected | None:
    """None if the crack arrests."""
    if main.cycles is None:
        return None
    life, regrown, measured = main.life, dict[tuple[float, float], Outcome](), []

    def grown_half_length(length: float) -> float | None:
        known = main.dimensions.get("half_length")
        return float(np.interp(length, life.lengths, known)) if known else None

    def left(length: float, cycles: float, half_length: float | None = None) -> LifeLeft:
        years = cycles / case.cycles_per_year if case.cycles_per_year else None
        shape = half_length or grown_half_length(length)
        return LifeLeft(length_mm=length, cycles=cycles, years=years, half_length_mm=shape)

    for length, half_length in zip_longest(keys.measured_length, keys.measured_half_length or []):
        if not (found := case.resized(length, half_length) if half_length else None):
            measured.append(left(length, cycles_left(life, length)))
            continue
        regrown[length, half_length] = own = _life_of(found, Solves.of(found, workers))
        if own.cycles is not None:
            ending = {"final_length_mm": float(own.life.lengths[-1]), "stop": own.life.stop}
            cycles = max(own.cycles - (own.incubation_cycles or 0), 0)
            measured.append(left(length, cycles, half_length).model_copy(update=ending))
    required, detectable = case.required_cycles, keys.detectable_length
    flaw = largest_flaw(life, keys.safety_factor * required, main.life_of_flaw) if required else None
    decisions = Decisions(
        safety_factor=keys.safety_factor,
        life_left=measured,
        required_cycles=required,
        largest_flaw_mm=flaw,
        largest_flaw_half_length_mm=None if flaw is None else grown_half_length(flaw),
        interval=left(detectable, cycles_left(life, detectable) / keys.safety_factor) if detectable else None,
    )
    return Inspected(decisions, "half_length" in main.dimensions, regrown)


def _life_of(case: Case, solves: Solves) -> Outcome:
    if isinstance(case, FlawCase):
        return flaw_lives(case, solves, compared=False).main
    return law_life(case, standing_path(case, solves), solves, case.model.method)
