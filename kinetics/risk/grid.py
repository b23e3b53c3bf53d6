"""Growth on a grid of loads and strengths, from which each sampled part's life is summed."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from striation.kinetics.anchored.crack import earliest_cycles
from striation.kinetics.path import CrackPath
from striation.materials.elasticity import Floats

_CHUNK = 20_000

INTERVALS = 120  # along the path
COLLAPSE_STRIDE = 4  # of the grid's loads, between limit analyses
COLLAPSE_RESOLUTION = 0.003


@dataclass(frozen=True, eq=False)
class GridAxes:
    loads: Floats
    strengths: Floats
    edges: Floats
    """Crack lengths."""

    @property
    def middles(self) -> Floats:
        return np.asarray((self.edges[1:] + self.edges[:-1]) / 2)


@dataclass(frozen=True, eq=False)
class GrowthGrid:
    axes: GridAxes
    cycles: Floats
    """(load, strength, interval between edges); infinite where the crack does not grow."""
    limits: Floats | None = None
    """Likewise: the life of the uncracked material at each interval's end, by which it is crossed at the latest."""

    def lives(self, load: Floats, strength: Floats, initial: Floats, final: Floats) -> Floats:
        parts = [np.array_split(column, math.ceil(len(load) / _CHUNK)) for column in (load, strength, initial, final)]
        return np.concatenate([self._lives(*chunk) for chunk in zip(*parts, strict=True)])

    def _lives(self, load: Floats, strength: Floats, initial: Floats, final: Floats) -> Floats:
        reached = np.clip(self.axes.edges, initial[:, None], np.maximum(initial, final)[:, None])
        crossed = np.diff(reached) / np.diff(self.axes.edges)
        steps = crossed * np.where(crossed > 0, self._sampled(self.cycles, load, strength), 0)
        if self.limits is None:
            return np.asarray(steps.sum(axis=1))
        return earliest_cycles(steps, self._sampled(self.limits, load, strength))[:, -1]

    def _sampled(self, cycles: Floats, load: Floats, strength: Floats) -> Floats:
        """Linear in the logarithms, over those of the four nearest nodes at which the cycles are finite, if any."""
        ends = np.isfinite(cycles)
        logs = np.log(np.where(ends, np.maximum(cycles, 1e-30), 1))
        total, ending = np.zeros((2, len(load), len(self.axes.edges) - 1))
        for row, row_weight in neighbours(self.axes.loads, load):
            for column, column_weight in neighbours(self.axes.strengths, strength):
                weight = (row_weight * column_weight)[:, None] * ends[row, column]
                total += weight * logs[row, column]
                ending += weight
        return np.asarray(np.where(ending > 0, np.exp(total / np.maximum(ending, 1e-300)), np.inf))


def factor_nodes(samples: Floats, intervals: int) -> Floats:
    return np.unique(np.geomspace(samples.min(), samples.max(), intervals + 1))


def path_edges(start: float, first: float, final: float, marks: Iterable[float], has_threshold: bool) -> Floats:
    """`first` is the first crack, if the part starts with none. A threshold acts at the very start."""
    inside = [mark for mark in marks if first < mark < final]
    edges = np.unique([start, *np.geomspace(first, final, INTERVALS + 1), *inside])
    early = first + (edges[edges > first][:1] - first) * 0.25 ** np.arange(1, 6)[:, None]
    return np.union1d(edges, early) if has_threshold else edges


def standing_lengths(loads: Floats, path: CrackPath, standing: Callable[[float], float]) -> dict[float, float]:
    """By some rising loads, up to the highest that the part carries at all: the length up to which it stands."""
    ends: dict[float, float] = {}
    for load in [*loads[:0:-COLLAPSE_STRIDE].tolist(), float(loads[0])]:
        ends[load] = standing(load)
        if ends[load] == path.final:
            break
    held = [load for load, end in ends.items() if end > path.initial]
    if held and len(held) < len(ends):
        low, high = max(held), min(set(ends) - set(held))
        while high > low * (1 + COLLAPSE_RESOLUTION):
            middle = (low + high) / 2
            ends[middle] = standing(middle)
            low, high = (middle, high) if ends[middle] > path.initial else (low, middle)
    return {load: end for load, end in sorted(ends.items()) if end > path.initial}


def neighbours(nodes: Floats, values: Floats) -> list[tuple[np.ndarray, Floats]]:
    place = np.interp(np.log(values), np.log(nodes), np.arange(len(nodes)))
    below = place.astype(int)
    return [(below, 1 - (place - below)), (np.minimum(below + 1, len(nodes) - 1), place - below)]
