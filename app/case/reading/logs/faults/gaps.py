"""Missing rows and missing readings: short runs are bridged by a straight line, and long ones refused."""

import math
from dataclasses import dataclass

import numpy as np

from striation.case.reading.logs.channels import Channel
from striation.case.reading.logs.findings import Finding, Severity, counted, duration
from striation.case.reading.logs.rows import refusal
from striation.case.reading.logs.times.stamps import Integers
from striation.case.reading.tables.table import Table
from striation.materials.elasticity import Floats

FEW_STEPS = 50
_EVEN_STEPS = 8  # equal ones that show a logger even in a short log


@dataclass(frozen=True)
class SamplingInterval:
    """The sampling interval of a log, and how regular it is."""

    usual: float
    """The usual time between rows, in s."""
    even: bool
    hand_written: bool
    """Whether the rows are few and uneven, so that they are the corners of a path and not samples."""

    @property
    def short(self) -> float:
        """The longest gap that is unlikely to hide a cycle."""
        return max(10 * self.usual, min(60 * self.usual, 1800))

    def longest(self, max_gap: float | None) -> float:
        """Return the longest gap that may be bridged, with a margin for rounding."""
        return (max_gap or (math.inf if self.hand_written else self.short)) * (1 + 1e-6)


def sampling_interval(steps: Floats) -> SamplingInterval:
    """Estimate the sampling interval. A historian that stores only changes has none, so its longer steps are used."""
    middle, upper = np.quantile(steps, [0.5, 0.9], method="lower").tolist()
    equal = np.count_nonzero(np.abs(steps - middle) <= 0.1 * middle)
    few = len(steps) < FEW_STEPS
    even = bool(equal >= max(_EVEN_STEPS, (0.8 if few else 0.5) * len(steps)))
    return SamplingInterval(middle if even else upper, even, few and not even)


def row_gaps(
    table: Table, times: Floats, lines: Integers, interval: SamplingInterval, max_gap: float | None
) -> list[Finding]:
    """Refuse a gap between rows that is too long to bridge, and report the shorter ones."""
    steps = np.diff(times)
    row = int(steps.argmax())
    if steps[row] > interval.longest(max_gap):
        count = int(np.count_nonzero(steps > interval.longest(max_gap)))
        problem = f"no row for {duration(steps[row])} after line {lines[row]}"
        problem += f", the longest of {count} such gaps" * (count > 1)
        raise refusal(table, lines[row + 1], problem + _remedy(steps[row], interval))
    noticed = interval.short if interval.hand_written else (1.75 if interval.even else 3) * interval.usual
    if not len(gaps := steps[steps > noticed]):
        return []
    sentence = (
        f"A straight line bridges {counted(len(gaps), 'gap')} of {duration(gaps.sum())} in all, where the usual step "
        f"is {duration(interval.usual)}; the longest is {duration(steps[row])}, "
        f"from line {lines[row]} to {lines[row + 1]}."
    )
    if interval.hand_written:  # a long hold is usual, but one that dwarfs the rest may be a mistyped date
        return [Finding("gap", "warning" if steps[row] > 0.95 * times[-1] else "note", sentence)]
    return [Finding("gap", _severity(steps[row], gaps.sum(), times, interval), sentence)]


def bridge_dropouts(
    table: Table,
    channel: Channel,
    values: Floats,
    times: Floats,
    lines: Integers,
    interval: SamplingInterval,
    max_gap: float | None,
) -> list[Finding]:
    """Fill missing readings in place by linear interpolation. At either end of the log the nearest one is held."""
    if not (missing := np.isnan(values)).any():
        return []
    firsts, ends = np.flatnonzero(np.diff(missing, prepend=False, append=False)).reshape(-1, 2).T
    spans = times[np.minimum(ends, len(times) - 1)] - times[np.maximum(firsts - 1, 0)]
    worst = int(spans.argmax())
    first, last = lines[firsts[worst]], lines[ends[worst] - 1]
    if spans[worst] > interval.longest(max_gap):
        problem = f"{channel.key} has no reading for {duration(spans[worst])}, from here to line {last}"
        raise refusal(table, first, problem + _remedy(spans[worst], interval))
    values[missing] = np.interp(times[missing], times[~missing], values[~missing])
    sentence = (
        f"The {channel.quantity} is missing in {counted(int(missing.sum()), 'row')}, and is filled from the readings "
        f"beside them; the longest dropout is {duration(spans[worst])}, at line {first}"
        + f" to {last}" * bool(last != first)
        + "."
    )
    severity = "warning" if interval.hand_written else _severity(spans[worst], spans.sum(), times, interval)
    return [Finding("dropout", severity, sentence, channel)]


def _severity(longest: float, total: float, times: Floats, interval: SamplingInterval) -> Severity:
    return "warning" if longest > interval.short * (1 + 1e-6) or total > 0.1 * times[-1] else "note"


def _remedy(span: float, interval: SamplingInterval) -> str:
    return (
        f". The usual step is {duration(interval.usual)}, so cycles may be missing. Fill it, or give log.max_gap = "
        f'"{duration(span, round_up=True)}" to bridge it with a straight line'
    )
