"""Turning a log's times into elapsed time: oldest first, strictly rising, and free of daylight saving changes."""

from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from striation.case.reading.logs.faults.gaps import SamplingInterval, sampling_interval
from striation.case.reading.logs.findings import Finding, counted, duration
from striation.case.reading.logs.rows import refusal
from striation.case.reading.logs.times.stamps import Integers
from striation.case.reading.tables.table import Table
from striation.materials.elasticity import Floats

HOUR = 3600.0
SUDDEN = 1.0  # s between rows that share a time
_SEASONS = (3, 4, 9, 10, 11)  # the months in which clocks change, north or south
_SUNDAY = 6
_BETWEEN_CHANGES = 120 * 24 * HOUR


@dataclass(frozen=True, eq=False)
class Timeline:
    times: Floats
    lines: Integers
    interval: SamplingInterval
    findings: list[Finding]


def is_newest_first(times: Floats | Integers) -> bool:
    return bool(np.count_nonzero(times[1:] < times[:-1]) > np.count_nonzero(times[1:] > times[:-1]))


def timeline(table: Table, times: Floats, lines: Integers, local_start: datetime | None) -> Timeline:
    """Undo daylight saving changes, separate repeated times, and refuse rows that are out of order.

    `local_start` is the first row's date, if the times are local and so may include such changes.
    """
    steps = np.diff(times)
    if not (steps > 0).any():
        raise refusal(table, lines[-1], "a log needs rows at two or more times; add them, or correct log.time")
    interval, findings = sampling_interval(steps[steps > 0]), list[Finding]()
    if local_start and (changes := _clock_changes(times, steps, interval, local_start)):
        shown = ", ".join(
            f"{'back' if shift > 0 else 'forward'} on {local_start + timedelta(seconds=times[row]):%Y-%m-%d} (line "
            f"{lines[row]})"
            for row, shift in changes[:4]
        )
        more = f", and {len(changes) - 4} more" * (len(changes) > 4)
        sentence = f"The clock went an hour {shown}{more}; every row is kept in its order, at the time that passed."
        findings.append(Finding("clock-change", "note", sentence))
        for row, shift in changes:
            times[row:] += shift
        steps = np.diff(times)
    for row in np.flatnonzero(steps < 0)[:1].tolist():
        raise refusal(
            table,
            lines[row + 1],
            f"the time is {duration(-steps[row])} before that of line {lines[row]}; put the rows in order, or check "
            "log.time and log.date_order",
        )
    if (steps == 0).any():
        findings.append(_separate_repeats(times, steps, lines, interval))
        for row in np.flatnonzero(times[1:] <= times[:-1])[:1].tolist():
            raise refusal(table, lines[row + 1], "its time cannot be told from the one before; correct it")
    return Timeline(times, lines, interval, findings)


def _clock_changes(
    times: Floats, steps: Floats, interval: SamplingInterval, start: datetime
) -> list[tuple[int, float]]:
    """Find daylight saving changes, as the first row after each and the seconds to add from there on.

    A jump counts only if removing the hour leaves about one sampling interval.
    """
    back = (steps >= -HOUR) & ((steps < 0) | ((steps == 0) & (interval.usual == HOUR)))
    back &= steps + HOUR <= max(3 * interval.usual, HOUR / 2)
    forward = (
        (steps > HOUR) & (steps <= HOUR + 1.5 * interval.usual) & (interval.usual <= HOUR and not interval.hand_written)
    )
    changes: list[tuple[int, float]] = []
    for row in np.flatnonzero(back | forward).tolist():
        before, after = (start + timedelta(seconds=times[index]) for index in (row, row + 1))
        if back[row]:
            likely = after.month in _SEASONS and after.hour in (23, 0, 1, 2, 3)
        else:
            skipped = after.replace(minute=0, second=0, microsecond=0) - timedelta(hours=1)
            likely = after.month in _SEASONS[:4] and skipped.weekday() == _SUNDAY and skipped.hour < 4
            likely = likely and before <= skipped
        if likely and not any(
            shift == (HOUR if back[row] else -HOUR) and times[row] - times[other] < _BETWEEN_CHANGES
            for other, shift in changes[-2:]
        ):
            changes.append((row + 1, HOUR if back[row] else -HOUR))
    return changes


def _separate_repeats(times: Floats, steps: Floats, lines: Integers, interval: SamplingInterval) -> Finding:
    """Move rows that share a time slightly apart, in place. Spreading them over a step would soften a thermal shock."""
    firsts = np.flatnonzero(np.r_[True, steps > 0])
    counts = np.diff(firsts, append=len(times))
    available = np.minimum(np.diff(times[firsts], append=np.inf), interval.usual) / counts
    coarse = not interval.hand_written and np.median(counts) > 2
    spacing = available if coarse else np.minimum(available, SUDDEN)
    repeats = np.flatnonzero(steps == 0) + 1
    group = np.searchsorted(firsts, repeats) - 1
    times[repeats] += (repeats - firsts[group]) * spacing[group]
    return Finding(
        "repeated-time",
        "note",
        f"The time of the row before is repeated in {counted(len(repeats), 'row')}, first in line {lines[repeats[0]]}; "
        f"all are kept in their order, {'spread evenly over the step' if coarse else 'at most a second apart'}.",
    )
