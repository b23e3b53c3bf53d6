"""Inspection and scatter, beside a life."""

from collections.abc import Sequence
from dataclasses import dataclass

from striation.analysis.lives.outcome import Outcome
from striation.analysis.result import Scatter
from striation.analysis.risk.inspection import Inspected, inspect, required_cycles
from striation.analysis.risk.scatter import SampledLives, sample_lives, scatter_summary
from striation.kinetics.risk.damage_calendar import DamageCalendar


@dataclass(frozen=True, eq=False)
class Risk:
    inspected: Inspected | None
    sampled: SampledLives | None
    scatter: Scatter | None


def risk_of(main: Outcome, calendars: Sequence[DamageCalendar]) -> Risk:
    """Find whichever of the two the case asks for. `calendars` tell how unevenly its logs do their damage."""
    case = main.crack.case
    inspected = inspect(case.inspection, main, calendars) if case.inspection else None
    if not case.scatter:
        return Risk(inspected, None, None)
    sampled, required = sample_lives(case.scatter, main), required_cycles(case.inspection, main, calendars)
    return Risk(inspected, sampled, scatter_summary(case.scatter, sampled.lives, required))
