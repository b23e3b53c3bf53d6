"""The figures that a case's `[inspection]` asks for: life left, the tolerable flaw and the interval."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from striation.analysis.lives.by_law import law_life
from striation.analysis.lives.outcome import Outcome
from striation.analysis.result import Decisions, LifeLeft
from striation.case.keys.risk import InspectionKeys
from striation.kinetics.life import cycles_left
from striation.kinetics.risk.damage_calendar import DamageCalendar
from striation.materials.elasticity import Floats

TRIED_AT_ONCE, ROUNDS = 18, 4


@dataclass(frozen=True, eq=False)
class Inspected:
    decisions: Decisions
    regrown: dict[tuple[float, float], Outcome]
    """The lives of the cracks whose half-length was measured too, by their two sizes."""


def required_cycles(keys: InspectionKeys | None, main: Outcome, calendars: Sequence[DamageCalendar]) -> float | None:
    """Return the required life in cycles. With logs, its years are those of their worst stretch."""
    if not (keys and keys.required_years):
        return keys.required_cycles if keys else None
    evenly = keys.required_life(main.crack.case.cycles_per_year)
    return max((calendar.most_cycles(keys.required_years) for calendar in calendars), default=evenly)


def inspect(keys: InspectionKeys, main: Outcome, calendars: Sequence[DamageCalendar]) -> Inspected | None:
    """Find the inspection figures, or None if the crack arrests."""
    if main.cycles is None:
        return None
    case, front, regrown, measured = main.crack.case, main.crack.front, dict[tuple[float, float], Outcome](), []

    def half_length_at(length: float) -> float | None:
        grown = front.dimensions(front.as_grown(main.life, np.array([length]))[0]).get("half_length")
        return None if grown is None else float(grown[0])

    def left(length: float, cycles: float, half_length: float | None = None) -> LifeLeft:
        evenly = cycles / case.cycles_per_year if case.cycles_per_year else None
        years = min((calendar.fewest_years(cycles) for calendar in calendars), default=evenly)
        return LifeLeft(
            length_mm=length, cycles=cycles, years=years, half_length_mm=half_length or half_length_at(length)
        )

    for length, half_length in zip_longest(keys.measured_length, keys.measured_half_length or []):
        if not half_length:
            measured.append(left(length, life_left(main, np.array([length]))[0]))
            continue
        cracks = front.as_measured(main.life, length, half_length)
        lives = [law_life(main.crack, main.limits, case.model.method, sizes[None]) for sizes in cracks]
        regrown[length, half_length] = found = min(
            lives, key=lambda life: np.inf if life.cycles is None else life.cycles
        )
        if found.cycles is not None:
            ending = {"final_length_mm": float(found.life.lengths[-1]), "stop": found.life.stop}
            cycles = max(found.cycles - found.rate.incubation_cycles, 0)
            measured.append(left(length, cycles, half_length).model_copy(update=ending))
    required, detectable = required_cycles(keys, main, calendars), keys.detectable_length
    flaw = tolerable_flaw(main, keys.safety_factor * required) if required else None
    interval = detectable and left(detectable, life_left(main, np.array([detectable]))[0] / keys.safety_factor)
    decisions = Decisions(
        safety_factor=keys.safety_factor,
        life_left=measured,
        required_cycles=required,
        largest_flaw_mm=flaw,
        largest_flaw_half_length_mm=None if flaw is None else half_length_at(flaw),
        interval=interval or None,
    )
    return Inspected(decisions, regrown)


def life_left(main: Outcome, lengths: Floats, in_new_part: bool = False) -> Floats:
    """Return the cycles that cracks of these lengths have left, in the shape into which the initial one grows.

    Where the initial crack passes through those sizes, its own N(l) tells, with all that it has done to the material
    ahead. Any other crack is grown from its own sizes, and so is one `in_new_part` if that damage decided some step.
    """
    life, front = main.life, main.crack.front
    sizes, passed = front.as_grown(life, lengths)
    left = cycles_left(life.lengths, life.cycles, lengths)
    if in_new_part and life.worn_out.any():
        left = main.lives_from(sizes)
    elif not passed.all():
        regrown = np.maximum(main.lives_from(sizes[~passed]) - main.rate.incubation_cycles, 0)
        left[~passed] = np.minimum(left[~passed], regrown)
    return np.where([bool(stop) for stop in main.limits.broken_at_start(front.recharacterised(sizes))], 0, left)


def tolerable_flaw(main: Outcome, cycles: float) -> float | None:
    """Return the length up to which every crack in a new part lasts these cycles, or None if the first does not."""
    low, high = float(main.life.lengths[0]), min(float(main.life.lengths.max()), main.crack.front.longest_found * 0.999)
    if main.life.total < cycles:
        return None
    for _ in range(ROUNDS):
        tried = np.linspace(low, max(low, high), TRIED_AT_ONCE + 1)
        short = life_left(main, tried[1:], in_new_part=True) < cycles
        if not short.any():
            return float(tried[-1])
        low, high = tried[short.argmax() : short.argmax() + 2]
    return float(low)
