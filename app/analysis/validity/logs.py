"""Warnings for a log, for retardation, and for a load that comes once."""

from collections.abc import Iterator, Sequence

import numpy as np

from striation.analysis.lives.methods import UNRETARDED, Lives
from striation.analysis.result import LogResult, OnceResult, Record
from striation.analysis.solving.plans.logged import LogPlan
from striation.analysis.validity.codes import Caveat, Code, caveats_of, of_regime
from striation.analysis.validity.schedules import CREEP_SECONDS

NOTABLE_ERRORS = {"superposition_error": 0.01, "counting_error": 0.02, "grouping_error": 0.05}
OF_THE_LOAD = ("dry-crack-faces", "history-", "range-below-zero")
NOTABLE_RETARDATION = 1.02


def log_warnings(plan: LogPlan, result: LogResult) -> Iterator[Caveat]:
    caveats = [
        (Code.LOG_MENDED if own.severity == "note" else Code.LOG_DOUBTFUL)(own.sentence[0].lower() + own.sentence[1:])
        for own in plan.regime.findings
    ]
    for name, what in zip(
        NOTABLE_ERRORS, ("K by superposition", "the rate by kinds of cycle", "the tip's strain by groups"), strict=True
    ):
        if (error := getattr(result, name) or 0) > NOTABLE_ERRORS[name]:
            caveats.append(Code.LOG_SHORTCUT(f"{what} is out by up to {error:.0%} where it was checked."))
    case, states, hot = plan.case, plan.states, {}
    for length in np.linspace(case.path.initial, min(case.path.final, case.span), 3).tolist():
        metal = np.full(len(states.times), plan.regime.temperature)
        if states.shapes:
            metal = states.heat @ states.shapes.at(case.section.places(np.array([length])))[:, 0].astype(
                states.heat.dtype
            )
        limit = case.layers.at(length).creep_temperature
        hot[float(np.diff(states.times) @ (metal[1:] > limit))] = limit
    if (seconds := max(hot)) >= CREEP_SECONDS:
        hours = f"{seconds / 3600:.3g}"
        caveats.append(
            Code.CREEP(
                f"the crack's path is above {hot[seconds]:g} °C for {hours} h of the log, and creep is not modelled."
            )
        )
    yield from of_regime(plan.regime, caveats)


def overlaid_warnings(results: Sequence[LogResult]) -> Iterator[Caveat]:
    if len(results) > 1:
        yield Code.LOGS_OVERLAID(
            "The logs repeat side by side from the same initial crack, and each counts the limit's date from its own "
            "first row. If one follows another, join them in one file."
        )


def retardation_warnings(lives: Lives) -> Iterator[Caveat]:
    plain = lives.others.get(UNRETARDED)
    if plain and plain.cycles and (gain := (lives.main.cycles or 0) / plain.cycles) > NOTABLE_RETARDATION:
        yield Code.RESTS_ON_RETARDATION(
            f"Retardation makes the life {gain:.3g} times as long. No measured test backs this model here, and it "
            "ignores the compression that undoes an overload. Plan on the unretarded life, unless a test bears it out."
        )


def once_warnings(results: Sequence[OnceResult], runs: Sequence[Record]) -> Iterator[Caveat]:
    """Of each one's own run, only the warnings about its load count: it grows nothing."""
    yield from (own for run in runs for own in caveats_of(run) if own.code.startswith(OF_THE_LOAD))
    for own in results:
        if own.critical_length_mm is not None:
            when = (
                "the initial crack"
                if own.fails
                else f"a crack of {own.critical_length_mm:.3g} mm, should it come later"
            )
            yield Code.BREAKS_ONCE(f'Regime "{own.name}", which comes once, ends in {own.stop} with {when}.')
