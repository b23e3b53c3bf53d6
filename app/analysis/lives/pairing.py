"""Pairing for the methods that solve cycles, and what pairing would cost a life that was found without it."""

from dataclasses import replace
from typing import cast

import numpy as np

from striation.analysis.cracks.part_crack import PartCrack
from striation.analysis.cracks.section import SectionCrack
from striation.analysis.lives.by_anchor import anchored_life
from striation.analysis.lives.by_damage import damage_life
from striation.analysis.lives.by_law import law_life
from striation.analysis.lives.outcome import Outcome
from striation.analysis.solving.solves import Solves
from striation.case.checks.methods import check_pairs
from striation.case.regimes import BETWEEN_REGIMES, Pairs
from striation.kinetics.cycles.pairing import Pairing
from striation.kinetics.engine.limits import Limits
from striation.kinetics.laws.k_sampling import typical_rate
from striation.kinetics.laws.paired_k import extremes
from striation.kinetics.laws.table_rates import total_rate

ROUGH_LENGTHS = 4
STEEPEST_EXPONENT = 12


def with_solved_pairs(crack: PartCrack) -> PartCrack:
    """Add the pairs between regimes as one more regime to solve. They take the place of the regimes' largest cycles."""
    case = crack.case
    passes = np.array([regime.passes for regime in case.regimes])
    if not (pairing := Pairing.for_all_points(passes, *extremes(crack.k_tables))):
        return crack
    regimes = [
        replace(regime, paired_share=taken if taken > 1e-9 * regime.passes else 0.0)
        for regime, taken in zip(case.regimes, pairing.taken.tolist(), strict=True)
    ]
    hottest = max(regime.temperature for regime in regimes if regime.paired_share)
    pairs = Pairs(name=BETWEEN_REGIMES, temperature=hottest, share=0.0, pairing=pairing)
    return _solved_anew(replace(crack, case=replace(case, regimes=(*regimes, pairs))))


def cycles_if_paired(main: Outcome) -> float:
    """Estimate an unpaired life with its regimes paired; infinite for an arrest. Raises InputError or SolveError."""
    crack, model = main.crack, main.crack.case.model
    if not model.steps_damage:
        return law_life(crack.with_pairs(), main.limits, model.method).life.total
    check_pairs(crack.case)
    paired = with_solved_pairs(crack)
    if paired is crack or (main.cycles and _hardly_larger(crack, paired)):
        return main.life.total
    solved = [length for length in crack.solves.cyclic.lengths if length]
    alone, together = (_rough_life(each, main.limits, solved) for each in (crack, paired))
    return main.cycles * together / alone if main.cycles and np.isfinite(alone) and alone else together


def _solved_anew(crack: PartCrack) -> PartCrack:
    """Give a crack whose case has changed its own solves, with K at the lengths that it had."""
    solves = Solves.of(crack.case, crack.solves.workers)
    solves.k.add(crack.solves.k.lengths)
    return replace(crack, solves=solves)


def _hardly_larger(alone: PartCrack, together: PartCrack) -> bool:
    """Tell whether the pairs add under 5% to the rate, even by a curve as steep as a smooth specimen's."""
    lengths = alone.k_tables[0].crack_lengths
    return all(
        np.all(total_rate(together.k_tables, rate, lengths) <= 1.05 * total_rate(alone.k_tables, rate, lengths))
        for rate in (typical_rate, lambda cycle: cycle.whole_range**STEEPEST_EXPONENT)
    )


def _rough_life(crack: PartCrack, limits: Limits, solved: list[float]) -> float:
    """Find a life from a few lengths and increments, as a warning may not cost much. Most errors cancel in a ratio."""
    few = np.unique(np.quantile(solved, np.linspace(0, 1, ROUGH_LENGTHS), method="nearest"))
    case = replace(crack.case, lengths=tuple(few.tolist()), is_estimate=True)
    rough = cast(SectionCrack, _solved_anew(replace(crack, case=case)))
    return (anchored_life if case.model.anchored else damage_life)(rough, limits).life.total
