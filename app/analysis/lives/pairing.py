"""The larger cycles that regimes make with each other, as one more regime."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from striation.analysis.lives.by_anchor import anchored_life
from striation.analysis.lives.by_damage import damage_life
from striation.analysis.lives.by_law import law_life
from striation.analysis.solving.solves import Solves
from striation.case.case import Case, FrontCase
from striation.case.checks.methods import check_pairs
from striation.case.regimes import BETWEEN_REGIMES, EndStressPairs, Pairs, SolvedPairs, TabulatedPairs
from striation.kinetics.cycles.counting import NominalCycles
from striation.kinetics.cycles.pairing import Pairing
from striation.kinetics.laws.k_sampling import typical_rate
from striation.kinetics.laws.paired_k import extremes, paired_table
from striation.kinetics.laws.path_growth import total_rate
from striation.kinetics.path import CrackPath

ROUGH_LENGTHS = 4
STEEPEST_EXPONENT = 12


def paired(case: Case, solves: Solves) -> tuple[Case, Solves]:
    """The pairs take the place of the regimes' own largest cycles. The same case, if there are none."""
    tables = solves.k.tables()
    if isinstance(case, FrontCase):
        cycles = [regime.cycles for regime in case.end_stresses]
        peaks, valleys = np.array([([own.max_stress.max()], [own.min_stress.min()]) for own in cycles]).swapaxes(0, 1)
    else:
        _, peaks, valleys = extremes(tables)
    if not (pairing := Pairing.of(np.array([regime.passes for regime in case.regimes]), peaks, valleys)):
        return case, solves
    regimes = [
        replace(regime, paired_share=taken if taken > 1e-9 * regime.passes else 0.0)
        for regime, taken in zip(case.regimes, pairing.taken.tolist(), strict=True)
    ]
    kind: Callable[..., Pairs] = SolvedPairs
    if isinstance(case, FrontCase):
        high, low = pairing.extremes(peaks, valleys)
        kind = partial(EndStressPairs, cycles=NominalCycles(high[:, 0], low[:, 0], pairing.shares))
    elif case.tabulated:
        kind = partial(TabulatedPairs, k_table=paired_table(pairing, tables))
    hottest = max(regime.temperature for regime in regimes if regime.paired_share)
    case = replace(
        case, regimes=(*regimes, kind(name=BETWEEN_REGIMES, temperature=hottest, share=0.0, pairing=pairing))
    )
    renewed = Solves.of(case, solves.workers)
    renewed.k.add(solves.k.lengths)
    return case, renewed


def cycles_if_paired(case: Case, path: CrackPath, solves: Solves, cycles: float | None) -> float | None:
    """Roughly, given those without the pairs; None for an arrest. Raises InputError or SolveError."""
    other, theirs = paired(case, solves)
    if other is case or (case.model.steps_damage and cycles and _hardly_larger(solves, theirs)):
        return cycles
    if not case.model.steps_damage:
        return law_life(other, path, theirs, case.model.method).cycles
    check_pairs(case)
    alone, together = (_rough_cycles(own, path, solves) for own in (case, other))
    return cycles * together / alone if cycles and alone and together else together


def _hardly_larger(alone: Solves, together: Solves) -> bool:
    """Even by a curve as steep as a smooth specimen's."""
    lengths = alone.k.tables()[0].crack_lengths
    return all(
        np.all(total_rate(together.k.tables(), rate, lengths) <= 1.05 * total_rate(alone.k.tables(), rate, lengths))
        for rate in (typical_rate, lambda cycle: cycle.whole_range**STEEPEST_EXPONENT)
    )


def _rough_cycles(case: Case, path: CrackPath, solves: Solves) -> float | None:
    """From a few lengths and increments, as a warning may not cost much. Most of their error cancels in a ratio."""
    solved = [length for length in solves.cyclic.lengths if length]
    few = np.unique(np.quantile(solved, np.linspace(0, 1, ROUGH_LENGTHS), method="nearest"))
    case = replace(case, lengths=tuple(few.tolist()))
    rough = Solves.of(case, solves.workers, rough_pairs=True)
    rough.k.add(solves.k.lengths)
    return (anchored_life if case.model.anchored else damage_life)(case, path, rough).cycles
