"""What follows from N(l) for inspection."""

from collections.abc import Callable
from dataclasses import replace
from itertools import zip_longest

import numpy as np

from striation.analysis.lives.by_law import LawLives
from striation.analysis.lives.outcome import Outcome
from striation.analysis.results.record import Decisions, Growth, LifeLeft
from striation.analysis.solving.solutions import Solutions
from striation.analysis.solving.workers import Workers
from striation.case.case import Case
from striation.case.keys.risk import InspectionKeys
from striation.kinetics.laws.fronts import EmbeddedCrack, SurfaceCrack


def cycles_left(growth: Growth, length: float) -> float:
    return float(growth.cycles[-1] - np.interp(length, growth.length_mm, growth.cycles))


def decide(case: Case, keys: InspectionKeys, main: Outcome, workers: Workers) -> tuple[Decisions, list[str]]:
    growth = main.growth
    shaped, warnings = isinstance(case.front, SurfaceCrack | EmbeddedCrack), list[str]()

    def grown_half_length(length: float) -> float | None:
        return (
            float(np.interp(length, growth.length_mm, growth.dimensions_mm["half_length"]))
            if shaped and growth.dimensions_mm
            else None
        )

    def left(length: float, cycles: float, half_length: float | None = None) -> LifeLeft:
        years = cycles / case.cycles_per_year if case.cycles_per_year else None
        return LifeLeft(
            length_mm=length, cycles=cycles, years=years, half_length_mm=half_length or grown_half_length(length)
        )

    measured = []
    for length, half_length in zip_longest(keys.measured_length, keys.measured_half_length or []):
        if not half_length:
            measured.append(left(length, cycles_left(growth, length)))
            continue
        regrown = _regrown(case, length, half_length, workers)
        warnings += [f"The crack measured as {length:g} by {half_length:g} mm: {note}" for note in regrown.warnings]
        if regrown.cycles is not None:
            life = left(length, max(regrown.cycles - (regrown.incubation_cycles or 0), 0), half_length)
            ending = {"final_length_mm": float(regrown.life.lengths[-1]), "stop": regrown.life.stop}
            measured.append(life.model_copy(update=ending))
    detectable = keys.detectable_length
    flaw = None
    if case.required_cycles:
        spare = growth.cycles[-1] - keys.safety_factor * case.required_cycles
        if spare >= 0:
            flaw = float(np.interp(spare, growth.cycles, growth.length_mm))
            if main.life_of_flaw:
                flaw = _largest_flaw(main.life_of_flaw, growth.cycles[-1] - spare, flaw, growth.length_mm[-1])
        else:
            warnings.append("Not even the initial crack lasts the required life with its safety factor.")
    decisions = Decisions(
        safety_factor=keys.safety_factor,
        life_left=measured,
        required_cycles=case.required_cycles,
        largest_flaw_mm=flaw,
        largest_flaw_half_length_mm=None if flaw is None else grown_half_length(flaw),
        interval=left(detectable, cycles_left(growth, detectable) / keys.safety_factor) if detectable else None,
    )
    if shaped and (flaw or detectable or (keys.measured_length and not keys.measured_half_length)):
        warnings.append(
            "Inspection figures with no measured half-length assume the shape into which the initial crack grows. "
            "A longer crack of that depth has far less life: give inspection.measured_half_length, or start from it."
        )
    return decisions, warnings


def _largest_flaw(life_of_flaw: Callable[[float], float], cycles: float, low: float, high: float) -> float:
    while high - low > 1e-3 * high:
        middle = (low + high) / 2
        low, high = (middle, high) if life_of_flaw(middle) >= cycles else (low, middle)
    return low


def _regrown(case: Case, length: float, half_length: float, workers: Workers) -> Outcome:
    assert isinstance(case.front, SurfaceCrack | EmbeddedCrack)
    found = replace(case, front=case.front.sized(length, half_length), path=replace(case.path, initial=length))
    return LawLives(found, found.path, Solutions(found, workers)).outcome(case.laws[case.model.method])
