"""Warnings about what a regime's cycle holds that no method here counts."""

from collections.abc import Iterator

import numpy as np

from striation.analysis.solving.solutions import Solutions
from striation.case.case import Case, Regime
from striation.kinetics.path import CrackPath

CREEP_SECONDS = 600.0


def schedule_warnings(case: Case, path: CrackPath, solutions: Solutions, arrested: bool) -> Iterator[str]:
    for regime in solutions.plans.planned:
        notes = [
            *_creep(case, regime, path, solutions),
            *_unsettled_heat(regime, solutions, arrested),
            *_cut_short(regime, solutions),
        ]
        yield from (f'Regime "{regime.name}": {note}' for note in notes)


def _creep(case: Case, regime: Regime, path: CrackPath, solutions: Solutions) -> Iterator[str]:
    if not (regime.schedule and regime.schedule.timed):
        return
    lengths, times = np.linspace(path.initial, path.final, 50), solutions.plans.planned[regime].times
    limits = np.array([material.creep_temperature for material in case.layers.items])[case.layers.index(lengths)]
    excess = (solutions.plans.temperatures(regime, lengths) - limits).max(axis=1)
    clock = np.linspace(regime.schedule.times[0], regime.schedule.times[-1], 1001)
    if (seconds := np.mean(np.interp(clock, times, excess) > 0) * np.ptp(clock)) >= CREEP_SECONDS:
        hours = seconds / 3600
        yield f"the crack's path holds above {limits.min():g} °C for {hours:.2g} h a cycle, and creep is not modelled."


def _unsettled_heat(regime: Regime, solutions: Solutions, arrested: bool) -> Iterator[str]:
    schedule, plan = regime.schedule, solutions.plans.planned[regime]
    if not (schedule and schedule.heat and schedule.timed and schedule.periodic is None):
        return
    cure = "Set periodic = true if the cycle follows itself at once, or periodic = false if each starts from rest."
    if left := plan.unreturned:
        yield f"its heat ends as it starts, but the metal ends up to {left:.2g} °C from where it started. {cure}"
    elif arrested or plan.swings_fast:
        yield f"each pass is taken to start from rest, and a repeated cycle of heat may be far more harmful. {cure}"


def _cut_short(regime: Regime, solutions: Solutions) -> Iterator[str]:
    if solutions.plans.planned[regime].still_steepening:
        yield "the temperature differences are still growing at its last time, so their peak is missed. Extend it."
