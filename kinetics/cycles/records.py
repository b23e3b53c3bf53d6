"""The cycles of a long record of K, such as a plant's log, and their kinds.

Each crack length has cycles of its own, so a kind is a place in their order: a range of ranks by size, and within
that a quarter by mean. Its count is then the same at every length.
"""

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from typing import Self

import numpy as np

from striation.kinetics.cycles.counting import GROWTH_EXPONENT, Indices, cycle_instants, cycle_temperatures
from striation.materials.elasticity import Floats

RANK_GROWTH = 1.1
QUARTERS = 4
WAY_STEPS = 4
SIZE_STEP, MEAN_BANDS = 1.15, 12  # of the bins of minor cycles
TEMPERATURE_BANDS = 8  # into which a record's range of temperature is cut, where the growth law depends on it
RANKED_COMPRESSION = 0.05  # its weight in a cycle's size: little, so that a threshold on ΔK parts the kinds cleanly


@cache
def kind_counts(instants: int) -> Floats:
    """Return how many cycles each kind holds, for enough kinds to take any record of so many instants."""
    edges = _rank_edges(instants)
    return np.array(
        [len(part) for first, last in pairwise(edges) for part in _quarters(range(first, last))], dtype=float
    )


@dataclass(frozen=True, eq=False)
class RecordCycles:
    """Every counted cycle of a record, the largest first."""

    peaks: Indices
    valleys: Indices
    high: Floats
    low: Floats
    instants: int

    @classmethod
    def of(cls, history: Floats) -> Self:
        peaks, valleys = cycle_instants(history)
        high, low = history[peaks], history[valleys]
        tensile = np.maximum(high, 0) - np.maximum(low, 0)
        order = np.argsort(-(tensile + RANKED_COMPRESSION * (high - low - tensile)), kind="stable")
        return cls(peaks[order], valleys[order], high[order], low[order], len(history))

    @cached_property
    def kinds(self) -> tuple[Floats, Floats, Indices]:
        """Each kind's highest and lowest K, and a cycle that is typical of it. An empty kind has no range."""
        rows = []
        for members, count in zip(self._members, kind_counts(self.instants), strict=True):
            row, growth = (self.high[-1], self.high[-1], len(self.high) - 1), self._growth(members)
            if growth.any():
                size, low = (growth.sum() / count) ** (1 / GROWTH_EXPONENT), growth @ self.low[members] / growth.sum()
                high = max(low, 0) + size if self.high[members].max() > 0 else min(low + size, 0)
                row = high, low, int(members[np.argsort(growth)[len(members) // 2]])
            rows.append(row)
        high, low, typical = np.array(rows).T
        return high, low, typical.astype(np.int64)

    def by_temperature(self, history: Floats, temperature: Floats) -> tuple[Floats, Floats]:
        """Split each kind into classes by the temperatures that its cycles see.

        Return each class's part in its kind's growth as (kind, class), and its mean temperatures as (coldest, hottest
        or at the peak; kind; class). The largest cycle is a kind of its own, and is always in the first class.
        """
        ends = np.array([self.peaks, self.valleys])[..., None]
        seen = cycle_temperatures(history[None], temperature[None], ends)[0][..., 0]
        classes, count = _temperature_classes(seen, temperature), TEMPERATURE_BANDS**2
        classes[0] = 0
        parts, means = np.zeros((len(self._members), count)), np.zeros((3, len(self._members), count))
        for kind, members in enumerate(self._members):
            growth = self._growth(members) + 1e-300
            parts[kind] = np.bincount(classes[members], growth / growth.sum(), count)
            means[:, kind] = [
                np.bincount(classes[members], row[members] * growth / growth.sum(), count) for row in seen
            ]
        return parts, means / np.maximum(parts, 1e-300)

    @cached_property
    def _members(self) -> list[Indices]:
        """The cycles of each kind."""
        members = []
        for first, last in pairwise(_rank_edges(self.instants)):
            by_mean = first + np.argsort(-self.low[first:last], kind="stable")
            members += [by_mean[part.start : part.stop] for part in _quarters(range(last - first))]
        return members

    def _growth(self, members: Indices) -> Floats:
        """Weigh cycles by about how much they grow a crack. Compression counts only if none of them opens it."""
        high, low = self.high[members], self.low[members]
        tensile = np.maximum(high, 0) - np.maximum(low, 0)
        return np.asarray((tensile if tensile.any() else high - low) ** GROWTH_EXPONENT)


def notable_instants(
    histories: Floats, most: int, negligible: float, temperatures: Floats | None = None
) -> tuple[Indices, float]:
    """Pick the instants of each history's largest cycles, with those at which these are coldest and hottest.

    Also return the factor by which all cycles grow a crack more than these do.
    """
    instants, gains = [], []
    for number, history in enumerate(histories):
        ends = _ends_and_extremes(history, None if temperatures is None else temperatures[number])
        high, low = history[ends[:2]]
        for sizes in (high - low, np.maximum(high, 0) - np.maximum(low, 0)):  # a law may count compression, or not
            order = np.argsort(-sizes)
            growth = np.cumsum(sizes[order] ** 3 + 1e-300)
            count = min(int(np.searchsorted(growth, (1 - negligible) * growth[-1])) + 1, most)
            instants.append(ends[:, order[:count]].ravel())
            gains.append(growth[-1] / growth[count - 1])
    return np.unique(np.concatenate(instants)).astype(np.int64), float(max(gains))


def minor_cycles(histories: Floats, kept: Indices, temperatures: Floats | None = None) -> tuple[Indices, Floats]:
    """Bin the cycles that the `kept` instants miss by range, mean and temperature, and pick one to stand for each bin.

    That is its highest cycle, counted as often as matches the bin's cubed ranges. Return their instants as (peak,
    valley and any extremes of temperature; history; bin), and their counts as (history, bin).
    """
    found = []
    for number, history in enumerate(histories):
        ends = _ends_and_extremes(history, None if temperatures is None else temperatures[number])
        ends = ends[:, ~np.isin(ends[:2], kept).all(axis=0) & (history[ends[0]] > history[ends[1]])]
        high, low = (history[ends[:2]] - history.min()) / max(np.ptp(history), 1e-300)
        bins = np.log(high - low) // np.log(SIZE_STEP) * (MEAN_BANDS + 1) + (MEAN_BANDS * low) // 1
        if temperatures is not None:
            seen = temperatures[number][ends[2:]]
            extremes = np.array([seen.min(axis=0), seen.max(axis=0)])
            bins = bins * TEMPERATURE_BANDS**2 + _temperature_classes(extremes, temperatures[number])
        order, cubes = np.argsort(-high), (high - low) ** 3
        _, first, members = np.unique(bins[order], return_index=True, return_inverse=True)
        found.append((ends[:, order[first]], np.bincount(members, cubes[order]) / cubes[order[first]]))
    width = max(len(counts) for _, counts in found)
    instants = np.stack([np.pad(ends, ((0, 0), (0, width - len(counts)))) for ends, counts in found], axis=1)
    return instants, np.array([np.pad(counts, (0, width - len(counts))) for _, counts in found])


def loop_instants(history: Floats, peak: int, valley: int) -> Indices:
    """Return one cycle with a few instants on its ways down and up, as heat takes a different way in each."""
    instants = []
    for start, end in ((peak, valley), (valley, peak)):
        way = (np.roll(history, -start) - history[start]) / ((history[end] - history[start]) or 1)
        arrives = int(np.argmax(way >= 1 - 1e-6))
        passed = [np.flatnonzero(way[: arrives + 1] <= level)[-1] for level in np.arange(1, WAY_STEPS) / WAY_STEPS]
        instants += [start, *((start + step) % len(history) for step in passed if way[step] > 0)]
    return np.array(list(dict.fromkeys(instants)) if peak != valley else [peak, valley])


def _ends_and_extremes(history: Floats, temperature: Floats | None) -> Indices:
    """Count a history. The rows are each cycle's peak and valley, then the instants around its extreme temperatures."""
    ends = cycle_instants(history)
    if temperature is None:
        return ends
    moments = cycle_temperatures(history[None], temperature[None], ends[..., None])[1][:2, :, 0]
    return np.vstack([ends, np.floor(moments), np.ceil(moments) % len(history)]).astype(np.int64)


def _temperature_classes(seen: Floats, temperature: Floats) -> Indices:
    """Number the pair of bands in which each cycle's coldest and hottest temperature lie."""
    bands = (seen[:2] - temperature.min()) / max(np.ptp(temperature), 1e-9) * TEMPERATURE_BANDS
    coldest, hottest = np.clip(bands.astype(np.int64), 0, TEMPERATURE_BANDS - 1)
    return np.asarray(coldest * TEMPERATURE_BANDS + hottest)


def _rank_edges(instants: int) -> list[int]:
    """Return the edges of groups of ranks, which widen toward the smaller cycles."""
    edges = [0]
    while edges[-1] < max(instants // 2, 1):
        edges.append(max(edges[-1] + 1, int(edges[-1] * RANK_GROWTH)))
    return edges


def _quarters(ranks: range) -> list[range]:
    cuts = np.unique(np.linspace(0, len(ranks), QUARTERS + 1).astype(int)).tolist()
    return [ranks[first:last] for first, last in pairwise(cuts)]
