"""Signs of a faulty sensor. They are reported, and no reading is changed."""

from collections.abc import Iterator, Mapping

import numpy as np

from striation.case.reading.logs.channels import MEASURES, Channel
from striation.case.reading.logs.findings import Finding, counted, duration
from striation.case.reading.logs.times.stamps import Integers
from striation.materials.elasticity import Floats

WIDEST_SPIKE = 3  # rows
FROZEN_ROWS, FROZEN_TIME = 30, 7200.0
GRID_SPEEDS = np.array([1500, 1800, 3000, 3600])
FROZEN_SHARE = 0.02  # of the log
RUNNING, STOPPED = 0.6, 0.25  # of a channel's peak


def spikes(channel: Channel, values: Floats, lines: Integers) -> Iterator[Finding]:
    """Report spikes: jumps far above the noise that come straight back, between calm rows."""
    steps = np.diff(values, prepend=values[0], append=values[-1])
    sizes = np.abs(steps)
    level = float(np.quantile(np.abs(values), 0.9, method="lower"))
    spread = float(np.ptp(np.quantile(values, [0.01, 0.99], method="nearest")))
    jumps = np.flatnonzero(sizes > max(10 * np.quantile(sizes, 0.5, method="lower"), 0.05 * max(level, spread)))
    near = np.diff(jumps) <= WIDEST_SPIKE
    out, back = jumps[:-1][near], jumps[1:][near]
    height = np.minimum(sizes[out], sizes[back])
    around = np.maximum(np.abs(values[back] - values[out - 1]), np.maximum(sizes[out - 1], sizes[back + 1]))
    lone = (steps[out] * steps[back] < 0) & (around < 0.5 * height)
    if lone.any():
        row, zeros = out[lone][height[lone].argmax()], int(np.count_nonzero(values[out[lone]] == 0))
        sentence = (
            f"The {channel.quantity} has {counted(int(lone.sum()), 'spike')}"
            + f" ({zeros} to exactly zero)" * bool(zeros)
            + f", kept as logged; the largest goes from {values[row - 1]:g} to {_shown(channel, values[row])} and "
            f"back, in line {lines[row]}."
        )
        yield Finding("spike", "warning", sentence, channel)


def frozen(values: Mapping[Channel, Floats], times: Floats, lines: Integers) -> Iterator[Finding]:
    """Report periods in which a sensor may have frozen.

    A sensor that is noisy elsewhere should not be constant for long, or while another channel moves. One that may be at
    rest, is locked to the grid's frequency or has no noise should still follow a shutdown and restart.
    """
    holds = {channel: _constant_runs(readings, times) for channel, readings in values.items()}
    if not any(map(len, holds.values())):
        return
    noisy = {channel: _is_noisy(readings, holds[channel]) for channel, readings in values.items()}
    for channel, readings in values.items():
        if not len(runs := holds[channel]):
            continue
        held = readings[runs[:, 0]]
        resting = np.abs(held) <= 0.05 * np.abs(readings).max()
        locked = (np.abs(held[:, None] / GRID_SPEEDS - 1) < 0.01).any(axis=1) & (channel.quantity == "speed")
        lasting = times[runs[:, 1] - 1] - times[runs[:, 0]] > FROZEN_SHARE * times[-1]
        suspect = noisy[channel] & ~resting & ~locked & lasting
        for other, other_readings in values.items():
            lowest, highest = (
                end.reduceat(np.r_[other_readings, 0], runs.ravel())[::2] for end in (np.minimum, np.maximum)
            )
            suspect |= noisy[channel] & ~resting & ~locked & (highest - lowest > 0.2 * np.ptp(other_readings))
            peak = other_readings.max()
            informative = noisy[other] | (~resting & (np.ptp(readings) > 0))
            for run in np.flatnonzero(informative & (lowest < STOPPED * peak) & (highest > RUNNING * peak)).tolist():
                suspect[run] |= other_readings.min() > -STOPPED * peak and _restarts(
                    other_readings[runs[run, 0] : runs[run, 1]], peak
                )
        if len(runs := runs[suspect]):
            spans = times[runs[:, 1] - 1] - times[runs[:, 0]]
            first, end = runs[spans.argmax()]
            sentence = (
                f"The {channel.quantity} stands still in {counted(len(runs), 'period')}, so "
                f"its sensor may have frozen and missed cycles; the longest is {duration(spans.max())} at "
                f"{_shown(channel, readings[first])}, from line {lines[first]} to {lines[end - 1]}."
            )
            yield Finding("frozen", "warning", sentence, channel)


def _constant_runs(values: Floats, times: Floats) -> Integers:
    """Return the first row of each long run of one value, and the row after its last."""
    runs = np.flatnonzero(np.diff(values[1:] == values[:-1], prepend=False, append=False)).reshape(-1, 2)
    long = (runs[:, 1] - runs[:, 0] >= FROZEN_ROWS) & (times[runs[:, 1]] - times[runs[:, 0]] >= FROZEN_TIME)
    runs[:, 1] += 1
    return np.asarray(runs[long])


def _is_noisy(values: Floats, holds: Integers) -> bool:
    rises, falls = values[1:] > values[:-1], values[1:] < values[:-1]
    turns = np.count_nonzero((rises[1:] & falls[:-1]) | (falls[1:] & rises[:-1]))
    return bool(turns >= max(10, 0.1 * (len(values) - np.diff(holds).sum())))


def _restarts(values: Floats, peak: float) -> bool:
    """Tell whether the plant stops and starts again within these readings."""
    running = np.flatnonzero(values > RUNNING * peak)
    return bool(np.count_nonzero(values[running[0] : running[-1]] < STOPPED * peak) > WIDEST_SPIKE)


def _shown(channel: Channel, value: float) -> str:
    dimension = MEASURES[channel.quantity].column.dimension
    assert dimension is not None
    return f"{value:g} {dimension.unit}"
