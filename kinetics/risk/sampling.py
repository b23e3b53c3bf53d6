"""Lives of many sampled parts from a grid of growth curves, and what the sample says of the population."""

import math
from dataclasses import dataclass

import numpy as np

from striation.kinetics.anchored.crack import earliest_cycles
from striation.materials.elasticity import Floats

CONFIDENCE = 0.95
_CHUNK = 20_000


def draw(rng: np.random.Generator, shape: str, mean: float, std: float, count: int) -> Floats:
    """Positive values with this mean and standard deviation. A normal distribution is cut off just above zero."""
    spread = std / mean
    if shape == "lognormal":
        sigma = math.sqrt(math.log1p(spread**2))
        return mean * rng.lognormal(-(sigma**2) / 2, sigma, count)
    if shape == "weibull":
        from scipy.optimize import brentq

        power = brentq(lambda p: math.lgamma(1 + 2 * p) - 2 * math.lgamma(1 + p) - math.log1p(spread**2), 0, 10)
        return mean / math.gamma(1 + power) * rng.exponential(size=count) ** float(power)
    unit = rng.normal(size=count) if shape == "normal" else rng.uniform(-math.sqrt(3), math.sqrt(3), count)
    return np.maximum(mean + std * unit, 0.01 * mean)


@dataclass(frozen=True, eq=False)
class GrowthGrid:
    loads: Floats
    strengths: Floats
    edges: Floats
    """Crack lengths."""
    cycles: Floats
    """(load, strength, interval between edges); infinite where the crack does not grow."""
    limits: Floats | None = None
    """Likewise: the life of the uncracked material at each interval's end, by which it is crossed at the latest."""

    def lives(self, load: Floats, strength: Floats, initial: Floats, final: Floats) -> Floats:
        parts = [np.array_split(column, math.ceil(len(load) / _CHUNK)) for column in (load, strength, initial, final)]
        return np.concatenate([self._lives(*chunk) for chunk in zip(*parts, strict=True)])

    def _lives(self, load: Floats, strength: Floats, initial: Floats, final: Floats) -> Floats:
        reached = np.clip(self.edges, initial[:, None], np.maximum(initial, final)[:, None])
        crossed = np.diff(reached) / np.diff(self.edges)
        steps = crossed * np.where(crossed > 0, self._sampled(self.cycles, load, strength), 0)
        if self.limits is None:
            return np.asarray(steps.sum(axis=1))
        return earliest_cycles(steps, self._sampled(self.limits, load, strength))[:, -1]

    def _sampled(self, cycles: Floats, load: Floats, strength: Floats) -> Floats:
        """Linear in the logarithms, over those of the four nearest nodes at which the cycles are finite, if any."""
        ends = np.isfinite(cycles)
        logs = np.log(np.where(ends, np.maximum(cycles, 1e-30), 1))
        total, ending = np.zeros((2, len(load), len(self.edges) - 1))
        for row, row_weight in _neighbours(self.loads, load):
            for column, column_weight in _neighbours(self.strengths, strength):
                weight = (row_weight * column_weight)[:, None] * ends[row, column]
                total += weight * logs[row, column]
                ending += weight
        return np.asarray(np.where(ending > 0, np.exp(total / np.maximum(ending, 1e-300)), np.inf))


def percentile(ordered: Floats, probability: float) -> Floats:
    """With its lower and upper confidence bound, from order statistics. Past the sample's ends a bound is 0 or ∞."""
    from scipy.special import bdtr

    count, tail = len(ordered), (1 - CONFIDENCE) / 2
    low, high = np.searchsorted(bdtr(np.arange(count + 1), count, probability), [tail, 1 - tail])
    return np.asarray(np.r_[0, ordered, np.inf][[math.ceil(count * probability), low, high + 1]])


def failure_probability(ordered: Floats, cycles: Floats) -> Floats:
    """Three rows: the share of lives that end by these cycles, and Clopper and Pearson's bounds on it."""
    from scipy.special import betaincinv

    count, failed, tail = len(ordered), np.searchsorted(ordered, cycles, side="right"), (1 - CONFIDENCE) / 2
    low = np.where(failed > 0, betaincinv(np.maximum(failed, 1), count - failed + 1, tail), 0)
    high = np.where(failed < count, betaincinv(failed + 1, np.maximum(count - failed, 1), 1 - tail), 1)
    return np.array([failed / count, low, high])


def _neighbours(nodes: Floats, values: Floats) -> list[tuple[np.ndarray, Floats]]:
    place = np.interp(np.log(values), np.log(nodes), np.arange(len(nodes)))
    below = place.astype(int)
    return [(below, 1 - (place - below)), (np.minimum(below + 1, len(nodes) - 1), place - below)]
