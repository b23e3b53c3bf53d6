"""One way through: case → solutions → tables → N(l) by each method → result."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from striation.analysis.lives.anchored_crack import start_references
from striation.analysis.lives.by_anchor import anchored_life
from striation.analysis.lives.by_damage import damage_life
from striation.analysis.lives.by_law import LawLives
from striation.analysis.lives.collapse import standing_path
from striation.analysis.lives.outcome import Outcome
from striation.analysis.lives.pairing import paired, unpaired_warning
from striation.analysis.results.record import Analysis, Record
from striation.analysis.results.recording import record, regime_result
from striation.analysis.risk.inspection import decide
from striation.analysis.risk.scatter import scatter_of
from striation.analysis.solving.k_lengths import sample_k
from striation.analysis.solving.solutions import Solutions
from striation.analysis.solving.workers import Workers
from striation.analysis.validity.schedules import schedule_warnings
from striation.analysis.validity.slips import slip_warnings, start_slip_checks
from striation.case.case import Case
from striation.kinetics.life import Life
from striation.kinetics.path import CrackPath

NOTABLE_DISAGREEMENT = 3
ANCHORED = "anchored"


def analyse(case: Case, workers: Workers) -> Analysis:
    solutions = Solutions(case, workers)
    if case.has_solved_tips:
        start_references(case, solutions)
    path, warnings = standing_path(case, solutions)
    unchecked = [regime.name for regime in case.regimes if case.section and not regime.has_loads]
    if path.final == path.initial:
        fallen = Outcome(Life(np.array([path.initial]), np.zeros(1), "collapse"))
        return Analysis(_with_risk(case, record(case, fallen, {}, [], warnings), fallen, workers))
    start_slip_checks(case, solutions)
    notes = sample_k(case, path, solutions)
    if case.model.pair_regimes:
        case, solutions = paired(case, solutions)

    laws = LawLives(case, path, solutions)
    main, others = _lives(case, path, solutions, laws)
    tips = others.get(ANCHORED, main).tips
    if path != case.path:
        main, others = _collapsed(main), {name: _collapsed(other) for name, other in others.items()}
        warnings = warnings if main.life.stop == "collapse" else []  # else the crack never gets that far
    others = {name: other for name, other in others.items() if other.life.lengths[0] <= main.life.lengths[-1]}
    warnings += [*slip_warnings(case, solutions), *unpaired_warning(case, path, solutions, main), *notes]
    warnings += [
        *main.warnings,
        *schedule_warnings(case, path, solutions, main.cycles is None),
        *_comparison_warnings(case, main, others),
    ]
    warnings += [f'Regime "{name}": collapse is not checked, as it has tables in place of loads.' for name in unchecked]
    others = {name: _delayed(other, _head_start(main, other)) for name, other in others.items()}

    regimes = [
        regime_result(case, regime, main, laws.k_table(regime, main), tips, solutions) for regime in case.regimes
    ]
    plastic = case.regimes if case.model.method == "damage" else ()
    fields = {regime.name: [solution.fields for solution in solutions.principal(regime)] for regime in plastic}
    return Analysis(_with_risk(case, record(case, main, others, regimes, warnings), main, workers), fields)


def _lives(case: Case, path: CrackPath, solutions: Solutions, laws: LawLives) -> tuple[Outcome, dict[str, Outcome]]:
    """By the case's method, and by the others for comparison."""
    model, others = case.model, {name: laws.outcome(law) for name, law in case.laws.items()}
    if not model.steps_damage:
        main = others.pop(model.method)
        unused = [f'model.anchor is not used, as the method is "{model.method}" itself.'] if model.anchor else []
        return replace(main, warnings=[*main.warnings, *unused]), others
    if model.anchor:  # the anchored life has the warnings about its law that still apply
        others[model.anchor] = replace(others[model.anchor], warnings=[])
        return anchored_life(case, path, solutions), others
    main = damage_life(case, path, solutions)
    if case.has_solved_tips:
        anchored = anchored_life(case, path, solutions)
        notes = [f"Anchored comparison: {note}" for note in anchored.warnings if note not in main.warnings]
        others[ANCHORED] = replace(anchored, warnings=notes)
    return main, others


def _with_risk(case: Case, result: Record, main: Outcome, workers: Workers) -> Record:
    decisions, scatter, notes, scatter_notes = None, None, list[str](), list[str]()
    if case.inspection and main.cycles is None:
        notes = ["No inspection figures are given, as the crack arrests; start it at the length that you ask about."]
    elif case.inspection:
        decisions, notes = decide(case, case.inspection, main, workers)
    if case.scatter:
        scatter, scatter_notes = scatter_of(case, case.scatter, main, workers)
    warnings = [*result.warnings, *notes, *scatter_notes]
    return result.model_copy(update={"decisions": decisions, "scatter": scatter, "warnings": warnings})


def _collapsed(outcome: Outcome) -> Outcome:
    ended = outcome.life.stop != "final-length"
    return outcome if ended else replace(outcome, life=replace(outcome.life, stop="collapse"))


def _head_start(main: Outcome, other: Outcome) -> float:
    """A law grows only a crack that is there, so after an initiation it takes over from the damage."""
    return float(np.interp(other.life.lengths[0], main.life.lengths, main.life.cycles))


def _delayed(outcome: Outcome, cycles: float) -> Outcome:
    return replace(outcome, life=replace(outcome.life, cycles=outcome.life.cycles + cycles))


def _comparison_warnings(case: Case, main: Outcome, others: dict[str, Outcome]) -> Iterator[str]:
    for name, other in others.items():
        yield from other.warnings
        lives = [np.inf if outcome.cycles is None else outcome.cycles for outcome in (main, other)]
        start, head_start = other.life.lengths[0], _head_start(main, other)
        if main.life_of_flaw and head_start:
            lives[0] = main.life_of_flaw(start) if main.cycles else np.inf
        else:
            lives[0] -= head_start
        if max(lives) > NOTABLE_DISAGREEMENT * min(lives):
            ours, theirs = ("no end" if np.isinf(cycles) else f"{cycles:.3g} cycles" for cycles in lives)
            yield (
                f'The lives differ by more than {NOTABLE_DISAGREEMENT} times: "{case.model.method}" gives {ours} and '
                f'"{name}" gives {theirs} from {start:g} mm. '
                "Plan on the shorter unless you can explain the difference."
            )
