"""Warnings about what a regime's cycle holds that no method here counts."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from striation.analysis.cracks.part_crack import PartCrack
from striation.analysis.solving.plans.scheduled import SchedulePlan
from striation.analysis.validity.codes import Caveat, Code, of_regime
from striation.case.case import Case
from striation.kinetics.path import CrackPath

CREEP_SECONDS = 600.0


def schedule_warnings(crack: PartCrack, arrested: bool) -> Iterator[Caveat]:
    """Warn of creep, and of heat that is cut short or does not return to its start."""
    case, path = crack.case, crack.case.path
    if crack.flaw:  # its ends are at the surface, and an embedded one's length counts from its centre
        path = replace(path, initial=0.0, final=min(path.final + (case.centre_length or 0), case.span))
    for plan in crack.solves.plans.schedules:
        yield from of_regime(plan.regime, [*_creep(plan, path), *_unsettled_heat(plan, arrested), *_cut_short(plan)])


def _creep(plan: SchedulePlan, path: CrackPath) -> Iterator[Caveat]:
    """Warn where the crack's path stays hot enough to creep."""
    case, schedule = plan.case, plan.regime.schedule
    if not schedule.timed:
        return
    lengths, times = np.linspace(path.initial, path.final, 50), plan.planned.times
    limits = np.array([material.creep_temperature for material in case.layers.items])[case.layers.index(lengths)]
    excess = (plan.temperatures(lengths) - limits).max(axis=1)
    clock = np.linspace(schedule.times[0], schedule.times[-1], 1001)
    if (seconds := np.mean(np.interp(clock, times, excess) > 0) * np.ptp(clock)) >= CREEP_SECONDS:
        hours = seconds / 3600
        yield Code.CREEP(
            f"the crack's path holds above {limits.min():g} °C for {hours:.2g} h a cycle, and creep is not modelled."
        )


def _unsettled_heat(plan: SchedulePlan, arrested: bool) -> Iterator[Caveat]:
    """Warn where it may matter whether a heat cycle repeats at once, and the case does not say."""
    schedule, planned = plan.regime.schedule, plan.planned
    if not (schedule.heat and schedule.timed and schedule.periodic is None):
        return
    cure = "Set periodic = true if the cycle follows itself at once, or periodic = false if each starts from rest."
    if left := planned.unreturned:
        yield Code.HEAT_NOT_PERIODIC(
            f"its heat ends as it starts, but the metal ends up to {left:.2g} °C from where it started. {cure}"
        )
    elif arrested or planned.swings_fast:
        yield Code.HEAT_NOT_PERIODIC(
            f"each pass is taken to start from rest, and a repeated cycle of heat may be far more harmful. {cure}"
        )


def _cut_short(plan: SchedulePlan) -> Iterator[Caveat]:
    """Warn where a transient ends before its peak."""
    if plan.planned.still_steepening:
        yield Code.HEAT_CUT_SHORT(
            "the temperature differences are still growing at its last time, so their peak is missed. Extend it."
        )


def residual_stress_warnings(case: Case) -> Iterator[Caveat]:
    """Warn of regimes that lack a residual stress which another has. It belongs to the part, but each gives its own."""
    loaded = [regime for regime in (*case.regimes, *case.once) if regime.has_loads and not regime.is_pairs]
    stressed = [regime for regime in loaded if regime.residual_stresses]
    if stressed and (names := [f'"{regime.name}"' for regime in loaded if regime not in stressed]):
        yield Code.RESIDUAL_MISSING(
            f'The residual stress of "{stressed[0].name}" does not act in {", ".join(names)}. '
            "If it stays in the part, give it there too."
        )
