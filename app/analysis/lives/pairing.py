"""The larger cycles that regimes make with each other: as one more regime, or as a warning."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from striation.analysis.lives.by_anchor import anchored_life
from striation.analysis.lives.by_damage import damage_life
from striation.analysis.lives.by_law import LawLives
from striation.analysis.lives.outcome import Outcome
from striation.analysis.solving.intensities import extremes, paired_table
from striation.analysis.solving.solutions import Solutions
from striation.case.case import BETWEEN_REGIMES, Case, Regime
from striation.case.checks.whole_case import check_pairs
from striation.errors import InputError, SolveError
from striation.kinetics.cycles.counting import NominalCycles
from striation.kinetics.cycles.pairing import Pairing
from striation.kinetics.laws.k_sampling import total_rate, typical_rate
from striation.kinetics.path import CrackPath

NOTABLE_LOSS = 0.1  # of the life
ROUGH_LENGTHS = 4
STEEPEST_EXPONENT = 12
UNCOUNTED = "The regimes make larger cycles with each other than each does alone, and those are not counted."


def paired(case: Case, solutions: Solutions) -> tuple[Case, Solutions]:
    """The pairs take the place of the regimes' own largest cycles. They add no passes, so their share is zero."""
    tables, nominal = solutions.k.tables(), [regime.nominal for regime in case.regimes if regime.nominal]
    if case.front:
        peaks, valleys = np.array([([own.max_stress.max()], [own.min_stress.min()]) for own in nominal]).swapaxes(0, 1)
    else:
        _, peaks, valleys = extremes(tables)
    if not (pairing := Pairing.of(np.array([regime.passes for regime in case.regimes]), peaks, valleys)):
        return case, solutions
    regimes = [
        replace(regime, paired_share=taken if taken > 1e-9 * regime.passes else 0.0)
        for regime, taken in zip(case.regimes, pairing.taken.tolist(), strict=True)
    ]
    pairs = Regime(BETWEEN_REGIMES, max(r.temperature for r in regimes if r.paired_share), 0.0, pairing=pairing)
    if case.front:
        high, low = pairing.extremes(peaks, valleys)
        pairs = replace(pairs, nominal=NominalCycles(high[:, 0], low[:, 0], pairing.shares))
    elif not all(regime.has_loads for regime in regimes):
        pairs = replace(pairs, k_table=paired_table(pairing, tables))
    case = replace(case, regimes=(*regimes, pairs))
    renewed = Solutions(case, solutions.workers)
    if case.meshed:
        renewed.k.add(solutions.k.lengths)
    return case, renewed


def unpaired_warning(case: Case, path: CrackPath, solutions: Solutions, main: Outcome) -> Iterator[str]:
    """Regimes that are each one plain cycle are taken at their word."""
    regimes = case.regimes
    followed = any(regime.is_path or regime.is_history or case.strains_when_even(regime) for regime in regimes)
    if case.model.pair_regimes is not None or not followed or len(regimes) < 2 or main.cycles == 0:
        return
    if not (case.front or len(solutions.k.tables()) == len(regimes)):
        return
    other, theirs = paired(case, solutions)
    if other is case or (case.model.steps_damage and main.cycles and _hardly_larger(solutions, theirs)):
        return
    try:
        if case.model.steps_damage:
            cycles = _rough_cycles(case, other, path, solutions, main)
        else:
            cycles = LawLives(other, path, theirs).outcome(other.laws[case.model.method]).cycles
    except (InputError, SolveError):
        yield f"{UNCOUNTED} They could not be solved, and may shorten the life many times. Join them in one regime."
        return
    if cycles is not None and cycles < (1 - NOTABLE_LOSS) * (main.cycles or np.inf):
        years = f" ({cycles / case.cycles_per_year:.4g} years)" if case.cycles_per_year else ""
        yield (
            f"{UNCOUNTED} With them the life is about {cycles:.4g} cycles{years}. "
            "Set model.pair_regimes = true, or false if they never follow each other."
        )


def _hardly_larger(alone: Solutions, together: Solutions) -> bool:
    """Even by a curve as steep as a smooth specimen's."""
    lengths = alone.k.tables()[0].crack_lengths
    return all(
        np.all(total_rate(together.k.tables(), rate, lengths) <= 1.05 * total_rate(alone.k.tables(), rate, lengths))
        for rate in (typical_rate, lambda cycle: cycle.whole_range**STEEPEST_EXPONENT)
    )


def _rough_cycles(case: Case, other: Case, path: CrackPath, solutions: Solutions, main: Outcome) -> float | None:
    """From a few lengths and increments, as a warning may not cost much. Most of their error cancels in the ratio."""
    check_pairs(case)
    solved = [length for length in solutions.lengths if length]
    few = tuple(np.unique(np.quantile(solved, np.linspace(0, 1, ROUGH_LENGTHS), method="nearest")).tolist())
    lives = []
    for own in (replace(case, lengths=few), replace(other, lengths=few)):
        rough = Solutions(own, solutions.workers, rough_pairs=True)
        rough.k.add(solutions.k.lengths)
        lives.append((anchored_life if case.model.anchored else damage_life)(own, path, rough).cycles)
    alone, together = lives
    return main.cycles * together / alone if main.cycles and alone and together else together
