"""One way through: case → solutions → tables → N(l) by each method → result."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from importlib.metadata import version

import numpy as np

from striation.analysis.collapse import standing_path
from striation.analysis.damage_life import damage_life
from striation.analysis.law_life import LawLives
from striation.analysis.lengths import k_lengths, solved_lengths
from striation.analysis.outcome import Outcome
from striation.analysis.result import Analysis, Comparison, Record, RegimeResult
from striation.analysis.solutions import Solutions
from striation.analysis.workers import Workers
from striation.case.case import Case
from striation.kinetics.k_table import KTable
from striation.kinetics.life import Life
from striation.kinetics.table import StrainTable

NOTABLE_DISAGREEMENT = 3


def analyse(case: Case, workers: Workers) -> Analysis:
    solutions = Solutions(case, workers)
    path, warnings = standing_path(case, solutions)
    if path.final == path.initial:
        fallen = Outcome(Life(np.array([path.initial]), np.zeros(1), "collapse"))
        return Analysis(_record(case, fallen, warnings))
    if solutions.meshed:
        solutions.add_k(k_lengths(case, solved_lengths(case, path)))

    laws = LawLives(case, path, solutions)
    others = {name: laws.outcome(law) for name, law in case.laws.items()}
    main = damage_life(case, path, solutions) if case.model.steps_damage else others.pop(case.model.method)
    if path != case.path:
        main, others = _collapsed(main), {name: _collapsed(other) for name, other in others.items()}
    if main.life.stop in ("fracture", "arrest") and path != case.path:
        warnings = []  # the crack never gets that far
    warnings += [*main.warnings, *_comparison_warnings(case, main, others)]
    strains: Sequence[StrainTable | None] = main.strain_tables or [None] * len(case.regimes)
    record = _record(case, main, warnings).model_copy(
        update={
            "regimes": [
                _regime_result(regime.name, table, laws.k_table(regime, main))
                for regime, table in zip(case.regimes, strains, strict=True)
            ],
            "comparison": {
                name: Comparison(cycles=other.cycles, stop=other.life.stop, growth=other.growth)
                for name, other in others.items()
            },
        }
    )
    return Analysis(record, {regime.name: solutions.fields(regime) for regime in case.regimes})


def _collapsed(outcome: Outcome) -> Outcome:
    ended = outcome.life.stop != "final-length"
    return outcome if ended else replace(outcome, life=replace(outcome.life, stop="collapse"))


def _comparison_warnings(case: Case, main: Outcome, others: dict[str, Outcome]) -> Iterator[str]:
    for name, other in others.items():
        yield from other.warnings
        lives = [np.inf if outcome.cycles is None else outcome.cycles for outcome in (main, other)]
        if max(lives) > NOTABLE_DISAGREEMENT * min(lives):
            ours, theirs = ("no end" if np.isinf(cycles) else f"{cycles:.3g} cycles" for cycles in lives)
            yield (
                f'The lives differ by more than {NOTABLE_DISAGREEMENT} times: "{case.model.method}" gives {ours} and '
                f'"{name}" gives {theirs}. Plan on the shorter unless you can explain the difference.'
            )


def _regime_result(name: str, strains: StrainTable | None, k: KTable | None) -> RegimeResult:
    table = strains or k
    assert table is not None
    columns: dict[str, Sequence[object]] = {}
    if strains:
        columns |= {"x_mm": strains.distances.round(12).tolist(), "strain_amplitude": strains.strain_amplitude.tolist()}
    if k:
        cycle = k.at(table.crack_lengths)
        columns["k_max_mpa_sqrt_m"] = cycle.k_max.max(axis=0).tolist()
        columns["k_min_mpa_sqrt_m"] = (cycle.k_min.min(axis=0) + 0.0).tolist()
    return RegimeResult.model_validate({"name": name, "length_mm": table.crack_lengths.tolist(), **columns})


def _record(case: Case, outcome: Outcome, warnings: list[str]) -> Record:
    return Record(
        version=version("striation"),
        title=case.title,
        method=case.model.method,
        cycles=outcome.cycles,
        stop=outcome.life.stop,
        warnings=list(dict.fromkeys(warnings)),
        segment_mm=case.path.segment if case.model.steps_damage else None,
        incubation_cycles=outcome.incubation_cycles,
        growth=outcome.growth,
        contours=outcome.contours,
        joints_mm=list(case.layers.edges),
        regimes=[],
    )
