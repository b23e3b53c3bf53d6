"""Warnings about what a regime's cycle holds that no method here counts."""

from collections.abc import Iterator

import numpy as np

from striation.analysis.solutions import Solutions
from striation.case.case import Case, Regime
from striation.kinetics.counting import NominalCycles
from striation.kinetics.path import CrackPath

CREEP_SECONDS = 600.0
NOTABLE_INNER_RANGE = 0.35  # of the whole range: such a cycle adds about 3% to the growth


def schedule_warnings(case: Case, path: CrackPath, solutions: Solutions) -> Iterator[str]:
    for regime in solutions.plans:
        notes = [
            *_creep(case, regime, path, solutions),
            *_inner_cycles(regime, solutions),
            *_cut_short(regime, solutions),
        ]
        yield from (f'Regime "{regime.name}": {note}' for note in notes)


def _creep(case: Case, regime: Regime, path: CrackPath, solutions: Solutions) -> Iterator[str]:
    if not (regime.schedule and regime.schedule.timed):
        return
    lengths, times = np.linspace(path.initial, path.final, 50), solutions.plans[regime].times
    limits = np.array([material.creep_temperature for material in case.layers.items])[case.layers.index(lengths)]
    excess = (solutions.temperatures(regime, lengths) - limits).max(axis=1)
    clock = np.linspace(regime.schedule.times[0], regime.schedule.times[-1], 1001)
    if (seconds := np.mean(np.interp(clock, times, excess) > 0) * np.ptp(clock)) >= CREEP_SECONDS:
        hours = seconds / 3600
        yield f"the crack's path holds above {limits.min():g} °C for {hours:.2g} h a cycle, and creep is not modelled."


def _inner_cycles(regime: Regime, solutions: Solutions) -> Iterator[str]:
    shares = [0.0]
    for k in solutions.k_by_instant(regime)[1].T:
        if len(k) > 3 and np.ptp(k) > 1e-3:
            kinds = NominalCycles.of_block(k)
            ranges = np.repeat(kinds.max_stress - kinds.min_stress, kinds.counts.round().astype(int))
            shares += (ranges[1:2] / ranges[0]).tolist()
    if max(shares) > NOTABLE_INNER_RANGE:
        yield f"the cycle holds a second one, of {max(shares):.0%} of its ΔK, that is not counted. Give it a regime."


def _cut_short(regime: Regime, solutions: Solutions) -> Iterator[str]:
    if solutions.plans[regime].still_steepening:
        yield "the temperature differences are still growing at its last time, so their peak is missed. Extend it."
