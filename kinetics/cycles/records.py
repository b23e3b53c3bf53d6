"""The cycles of a long record of K, and their kinds.

Each crack length has cycles of its own, so a kind is a place in their order: a range of ranks by size, and within
that a quarter by mean. Its count is then the same at every length.
"""

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from typing import Self

import numpy as np

from striation.kinetics.cycles.counting import GROWTH_EXPONENT, LEAST_INNER_RANGE, Indices
from striation.materials.elasticity import Floats
from striation.materials.jit import kernel

RANK_GROWTH = 1.1
QUARTERS = 4
WAY_STEPS = 4
SIZE_STEP, MEAN_BANDS = 1.15, 12  # of the bins of minor cycles
RANKED_COMPRESSION = 0.05  # its weight in a cycle's size: little, so that a threshold on ΔK parts the kinds cleanly


def cycle_instants(course: Floats) -> tuple[Indices, Indices]:
    """The peak and the valley of each cycle of a repeating course, in the order of the peaks. There is always one."""
    ends = np.empty((2, len(course) // 2 + 1), dtype=np.int32)
    count = _rainflow(np.ascontiguousarray(course), LEAST_INNER_RANGE * np.ptp(course), ends)
    peaks, valleys = ends[:, np.argsort(ends[0, :count])] if count else np.zeros((2, 1), dtype=np.int32)
    return peaks, valleys


@cache
def kind_counts(instants: int) -> Floats:
    """Of enough kinds for any record so long."""
    edges = _rank_edges(instants)
    return np.array(
        [len(part) for first, last in pairwise(edges) for part in _quarters(range(first, last))], dtype=float
    )


@dataclass(frozen=True, eq=False)
class RecordCycles:
    """The largest is first."""

    peaks: Indices
    valleys: Indices
    high: Floats
    low: Floats
    instants: int

    @classmethod
    def of(cls, course: Floats) -> Self:
        peaks, valleys = cycle_instants(course)
        high, low = course[peaks], course[valleys]
        tensile = np.maximum(high, 0) - np.maximum(low, 0)
        order = np.argsort(-(tensile + RANKED_COMPRESSION * (high - low - tensile)), kind="stable")
        return cls(peaks[order], valleys[order], high[order], low[order], len(course))

    @cached_property
    def kinds(self) -> tuple[Floats, Floats, Indices]:
        """Each one's highest and lowest K, and a cycle that is typical of it. An empty one has no range."""
        rows, tensile = [], np.maximum(self.high, 0) - np.maximum(self.low, 0)
        sizes = np.where(tensile > 0, tensile, self.high - self.low)
        for first, last in pairwise(_rank_edges(self.instants)):
            members = first + np.argsort(-self.low[first:last], kind="stable")
            for part in _quarters(range(last - first)):
                own, row = members[part.start : part.stop], (self.high[-1], self.high[-1], len(self.high) - 1)
                if len(own) and sizes[own].any():
                    opens = tensile[own].any()
                    growth = (tensile if opens else sizes)[own] ** GROWTH_EXPONENT
                    size, low = (
                        (growth.sum() / len(part)) ** (1 / GROWTH_EXPONENT),
                        np.average(self.low[own], weights=growth),
                    )
                    high = max(low, 0) + size if opens else min(low + size, 0)
                    row = high, low, int(own[np.argsort(growth)[len(own) // 2]])
                rows.append(row)
        high, low, typical = np.array(rows).T
        return high, low, typical.astype(np.int64)


def notable_instants(courses: Floats, most: int, negligible: float) -> tuple[Indices, float]:
    """Those of each course's largest cycles, and the factor by which all cycles grow a crack more than these do."""
    instants, gains = [], []
    for course in courses:
        peaks, valleys = cycle_instants(course)
        high, low = course[peaks], course[valleys]
        for sizes in (high - low, np.maximum(high, 0) - np.maximum(low, 0)):  # a law may count compression, or not
            order = np.argsort(-sizes)
            growth = np.cumsum(sizes[order] ** 3 + 1e-300)
            count = min(int(np.searchsorted(growth, (1 - negligible) * growth[-1])) + 1, most)
            instants += [peaks[order[:count]], valleys[order[:count]]]
            gains.append(growth[-1] / growth[count - 1])
    return np.unique(np.concatenate(instants)).astype(np.int64), float(max(gains))


def minor_cycles(courses: Floats, kept: Indices) -> tuple[Indices, Floats]:
    """Stand-ins for the cycles that the `kept` instants miss: their peaks and valleys as (2, course, bin), and counts.

    The bins are by range and by mean. Each has its highest cycle, as often as matches the bin's cubed ranges.
    """
    found = []
    for course in courses:
        ends = np.array(cycle_instants(course))
        ends = ends[:, ~np.isin(ends, kept).all(axis=0) & (course[ends[0]] > course[ends[1]])]
        high, low = (course[ends] - course.min()) / max(np.ptp(course), 1e-300)
        bins = np.log(high - low) // np.log(SIZE_STEP) * (MEAN_BANDS + 1) + (MEAN_BANDS * low) // 1
        order, cubes = np.argsort(-high), (high - low) ** 3
        _, first, members = np.unique(bins[order], return_index=True, return_inverse=True)
        found.append((ends[:, order[first]], np.bincount(members, cubes[order]) / cubes[order[first]]))
    width = max(len(counts) for _, counts in found)
    instants = np.stack([np.pad(ends, ((0, 0), (0, width - len(counts)))) for ends, counts in found], axis=1)
    return instants, np.array([np.pad(counts, (0, width - len(counts))) for _, counts in found])


def _rank_edges(instants: int) -> list[int]:
    edges = [0]
    while edges[-1] < max(instants // 2, 1):
        edges.append(max(edges[-1] + 1, int(edges[-1] * RANK_GROWTH)))
    return edges


def _quarters(ranks: range) -> list[range]:
    cuts = np.unique(np.linspace(0, len(ranks), QUARTERS + 1).astype(int)).tolist()
    return [ranks[first:last] for first, last in pairwise(cuts)]


@kernel
def _rainflow(course: Floats, least: float, ends: np.ndarray) -> int:
    """From the highest peak back to it, where every cycle closes."""
    start, stack, height, count = course.argmax(), np.empty(len(course) + 1, dtype=np.int32), 0, 0
    for step in range(len(course) + 1):
        now = start + step if start + step < len(course) else start + step - len(course)
        value = course[now]
        if height and value == course[stack[height - 1]]:
            continue
        if height > 1 and (value > course[stack[height - 1]]) == (
            course[stack[height - 1]] > course[stack[height - 2]]
        ):
            height -= 1
        stack[height], height = now, height + 1
        while height > 2:
            first, second = stack[height - 3], stack[height - 2]
            size = abs(course[second] - course[first])
            if abs(value - course[second]) < size:
                break
            if size > least:
                rises = course[second] > course[first]
                ends[0, count] = second if rises else first
                ends[1, count] = first if rises else second
                count += 1
            stack[height - 3], height = now, height - 2
    return count


def in_order(course: Floats) -> Floats:
    """Its cycles' peaks and valleys as two rows, with its extremes at 1 and 0."""
    return np.asarray((course[np.array(cycle_instants(course))] - course.min()) / max(np.ptp(course), 1e-300))


def loop_instants(course: Floats, peak: int, valley: int) -> Indices:
    """One cycle with a few instants on its ways down and up, as heat takes a different way in each."""
    instants = []
    for start, end in ((peak, valley), (valley, peak)):
        way = (np.roll(course, -start) - course[start]) / ((course[end] - course[start]) or 1)
        arrives = int(np.argmax(way >= 1 - 1e-6))
        passed = [np.flatnonzero(way[: arrives + 1] <= level)[-1] for level in np.arange(1, WAY_STEPS) / WAY_STEPS]
        instants += [start, *((start + own) % len(course) for own in passed if way[own] > 0)]
    return np.array(list(dict.fromkeys(instants)) if peak != valley else [peak, valley])
