"""The larger cycles that regimes make with each other: as one more regime, or as a warning."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from striation.analysis.intensities import extremes, paired_table
from striation.analysis.law_life import LawLives
from striation.analysis.outcome import Outcome
from striation.analysis.solutions import Solutions
from striation.case.case import BETWEEN_REGIMES, Case, Regime
from striation.kinetics.counting import NominalCycles
from striation.kinetics.k_sampling import total_rate, typical_rate
from striation.kinetics.pairing import Pairing
from striation.kinetics.path import CrackPath

NOTABLE_LOSS = 0.1  # of the life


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
    regimes = case.regimes
    if case.model.pair_regimes is not None or not any(regime.is_path for regime in regimes):
        return
    if len(regimes) < 2 or len(solutions.k.tables()) < len(regimes):
        return
    other, theirs = paired(case, solutions)
    if other is case:
        return
    if case.model.steps_damage:
        loss = _loss_by_k(case, main, solutions, theirs)
        cycles = main.cycles and main.cycles * (1 - loss)
    else:
        cycles = LawLives(other, path, theirs).outcome(other.laws[case.model.method]).cycles
        loss = 0.0 if cycles is None or main.cycles == 0 else 1 - cycles / (main.cycles or np.inf)
    if loss > NOTABLE_LOSS:
        life = "the crack may not arrest" if cycles is None else f"the life is about {cycles:.4g} cycles"
        years = f" ({cycles / case.cycles_per_year:.4g} years)" if cycles and case.cycles_per_year else ""
        yield (
            "The regimes make larger cycles with each other than each does alone, and those are not counted. "
            f"With them {life}{years}{', judged by K' * case.model.steps_damage}. "
            "Set model.pair_regimes = true, or false if they never follow each other."
        )


def _loss_by_k(case: Case, main: Outcome, alone: Solutions, together: Solutions) -> float:
    """Each step of the life shortens as a typical rate rises."""
    life = main.life
    ends = np.maximum(life.lengths[1:] if len(life.lengths) > 1 else life.lengths, alone.k.tables()[0].crack_lengths[0])
    weights = np.diff(life.cycles) if life.cycles[-1] else np.ones(len(ends))
    before, after = (total_rate(own.k.tables(), typical_rate, ends) for own in (alone, together))
    return float(1 - np.average((before + 1e-300) / (after + 1e-300), weights=weights))
