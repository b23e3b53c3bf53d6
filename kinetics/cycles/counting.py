"""Rainflow counting (ASTM E1049, section 5.4.5) of a history that repeats. Every load in the product is counted here.

A repeating history is counted from its highest peak to the same peak of the next pass, so it has whole cycles only.
A cycle is given as the instants of its peak and its valley, so that callers can read anything at those instants.
"""

import numpy as np
from numpy.typing import NDArray

from striation.materials.elasticity import Floats
from striation.materials.jit import kernel

Indices = NDArray[np.int64]

GROWTH_EXPONENT = 3.5  # growth goes about as this power of the range, so it weights the means of a bin
COMPRESSION_WEIGHT = 0.2  # roughly the effect of compression on the tip, against that of tension
LEAST_INNER_RANGE = 1e-3  # a cycle under this share of the largest range is numerical noise


def rainflow(histories: Floats, least_share: float = LEAST_INNER_RANGE) -> Indices:
    """Count each row of `histories`, and return the instants as (peak or valley, cycle, row).

    The largest cycle of each row comes first. A row with fewer cycles than another ends in cycles of no range.
    """
    ends = np.zeros((2, histories.shape[1] // 2 + 1, len(histories)), dtype=np.int64)
    return ends[:, : _count(np.ascontiguousarray(histories), least_share, ends)]


def cycle_instants(history: Floats, least_share: float = LEAST_INNER_RANGE) -> Indices:
    """Count one history, and return the instants as (peak or valley, cycle), in the order of the peaks."""
    ends = rainflow(history[None], least_share)[..., 0]
    return ends[:, np.argsort(ends[0])]


def closed_cycles(history: Floats) -> Indices:
    """Count one history, and return the instants as (cycle, peak or valley), by falling range."""
    ends = cycle_instants(history).T
    ranges = (history[ends] @ [1, -1] / max(np.ptp(history), 1e-300)).round(6)  # equal ranges stay in their order
    return ends[np.lexsort((-history[ends[:, 0]], -ranges))]


def in_order(history: Floats) -> Floats:
    """Return the peaks and the valleys of a history as two rows in time order, scaled so that they span 0 to 1."""
    return np.asarray((history[cycle_instants(history)] - history.min()) / max(np.ptp(history), 1e-300))


def cycle_temperatures(histories: Floats, temperatures: Floats, ends: Indices) -> tuple[Floats, Floats]:
    """Find the temperatures that each counted cycle sees, and when.

    A cycle lasts, around its peak, for as long as the load stays above its valley. So a rest at the valley, during
    which the part may heat up, belongs to no cycle. `histories` and `temperatures` are (row, instant), and `ends` is
    what `rainflow` gave. Both results are (coldest, hottest or at the peak; cycle; row). An instant may lie between
    two of the given ones.
    """
    values, instants = np.empty((2, 3, *ends.shape[1:]))
    loads, seen = np.array(np.broadcast_arrays(histories, temperatures), dtype=np.float64, order="C")
    _temperature_extremes(loads, seen, np.ascontiguousarray(ends), LEAST_INNER_RANGE, values, instants)
    return values, instants


@kernel
def _count(histories: Floats, least_share: float, ends: Indices) -> int:
    """Fill `ends` by the three-point rule, and return the most cycles that any row has."""
    instants, most = histories.shape[1], 1
    stack = np.empty(instants + 1, dtype=np.int64)
    for row in range(len(histories)):
        load = histories[row]
        start, height, count, largest = load.argmax(), 0, 0, 0.0
        least = least_share * (load[start] - load.min())
        ends[:, :, row] = start
        for step in range(instants + 1):
            now = start + step if start + step < instants else start + step - instants
            if height and load[now] == load[stack[height - 1]]:
                continue
            if height > 1 and (load[now] > load[stack[height - 1]]) == (
                load[stack[height - 1]] > load[stack[height - 2]]
            ):
                height -= 1  # the last point was no reversal
            stack[height], height = now, height + 1
            while height > 2:
                first, second = stack[height - 3], stack[height - 2]
                size = abs(load[second] - load[first])
                if abs(load[now] - load[second]) < size:
                    break
                if size > least:
                    slot = 0 if size > largest else count
                    ends[0, count, row], ends[1, count, row] = ends[0, 0, row], ends[1, 0, row]
                    rises = load[second] > load[first]
                    ends[0, slot, row] = second if rises else first
                    ends[1, slot, row] = first if rises else second
                    count, largest = count + 1, max(largest, size)
                stack[height - 3], height = now, height - 2
        most = max(most, count)
    return most


@kernel
def _temperature_extremes(
    histories: Floats, temperatures: Floats, ends: Indices, noise_share: float, values: Floats, instants: Floats
) -> None:
    """Walk from each peak both ways until the load is back at the valley, and note the extreme temperatures."""
    count = histories.shape[1]
    for row in range(len(histories)):
        load, temperature = histories[row], temperatures[row]
        noise = noise_share * (load.max() - load.min())
        for cycle in range(ends.shape[1]):
            peak, valley = ends[0, cycle, row], load[ends[1, cycle, row]]
            values[:, cycle, row], instants[:, cycle, row] = temperature[peak], peak
            for direction in (-1, 1):
                now = peak
                while load[now] > valley + noise:
                    following = (now + direction) % count
                    way = 1.0 if load[following] >= valley else (load[now] - valley) / (load[now] - load[following])
                    seen = temperature[now] + way * (temperature[following] - temperature[now])
                    if seen < values[0, cycle, row]:
                        values[0, cycle, row], instants[0, cycle, row] = seen, (now + direction * way) % count
                    if seen > values[1, cycle, row]:
                        values[1, cycle, row], instants[1, cycle, row] = seen, (now + direction * way) % count
                    now = following
