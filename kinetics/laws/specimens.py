"""From a test's record of length against cycles to growth rates, and to the power law whose integral follows it.

Differences of noisy readings give rates that are too low in the mean of their logarithms. So a law is fitted to the
record itself, and rates are taken only over increments that are long against the noise.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from striation.kinetics.laws.k_table import KTable
from striation.kinetics.laws.path_growth import Rate, crossing_cycles
from striation.materials.elasticity import Floats
from striation.materials.growth.fitting import Rates, geometric_mean, relative_scatter
from striation.materials.growth.law import MM_PER_M, KCycle
from striation.materials.growth.power_laws import Paris

LEAST_INCREMENT = 10  # times the noise, as ASTM E647 asks
MOST_INCREMENTS = 40
EXPONENTS = (0.3, 20.0)
PLACES = 400  # along a record, at which its law is integrated


@dataclass(frozen=True, eq=False)
class Specimen:
    name: str
    lengths: Floats
    cycles: Floats
    """Rising."""
    k_range: Floats
    """As the record itself gives it; NaN where it does not."""

    @property
    def life(self) -> float:
        return float(self.cycles[-1] - self.cycles[0])

    def between(self, kept: NDArray[np.bool_]) -> Self | None:
        """Its longest run of kept readings. None if the crack does not grow in that."""
        edges = np.flatnonzero(np.diff(np.r_[False, kept, False])).reshape(-1, 2)
        if not len(edges):
            return None
        run = slice(*edges[np.diff(edges).argmax()])
        part = replace(self, lengths=self.lengths[run], cycles=self.cycles[run], k_range=self.k_range[run])
        return part if part.life > 0 and part.lengths[-1] > part.lengths[0] else None

    def increments(self, most: int = MOST_INCREMENTS) -> tuple[Floats, Floats]:
        """The middle length of each, and its rate in mm per cycle."""
        growth = self.lengths[-1] - self.lengths[0]
        crowded = len(self.lengths) > most + 1
        least = max(
            min(LEAST_INCREMENT * reading_noise(self.lengths, self.cycles), growth / 4), crowded * growth / most
        )
        lengths, ends = self.lengths.tolist(), [0]
        for index, length in enumerate(lengths):
            if length > lengths[ends[-1]] + least and self.cycles[index] > self.cycles[ends[-1]]:
                ends.append(index)
        ends = [*ends[: max(len(ends) - 1, 1)], -1] if lengths[-1] >= lengths[ends[-1]] or len(ends) == 1 else ends
        lengths, cycles = self.lengths[ends], self.cycles[ends]
        return (lengths[1:] + lengths[:-1]) / 2, np.diff(lengths) / np.diff(cycles)

    def cycles_by(self, rate: Callable[[Floats], Floats]) -> float:
        """That a crack would need from its first reading to its last."""
        return float(crossing_cycles(np.geomspace(self.lengths[0], self.lengths[-1], PLACES // 4), rate).sum())


def reading_noise(lengths: Floats, cycles: Floats) -> float:
    """Its standard deviation, from each reading's distance to the cubic through its four neighbours."""
    cycles, first = np.unique(cycles, return_index=True)
    if len(cycles) < 5:
        return 0.0
    times, values = (sliding_window_view(own, 5) for own in (cycles / cycles[-1], lengths[first]))
    gaps = times[:, :, None] - times[:, None, :] + np.eye(5)
    with np.errstate(all="ignore"):
        weights = 1 / gaps.prod(axis=2)  # of the fourth divided difference
        misses = np.abs((weights * values).sum(axis=1)) / np.linalg.norm(weights, axis=1)
    return float(1.4826 * np.median(np.nan_to_num(misses)))


def integrated_exponent(specimens: Sequence[Specimen], k_range: Callable[[Floats], Floats]) -> tuple[float, Floats]:
    """The n of dl/dN = C·ΔKⁿ that all share, and each one's C, by least squares on the relative error of the lengths.

    For a given n, N = N₀ + ∫ dl/ΔKⁿ / C is a straight line. An error in N counts as one in l through the rate.
    """
    from scipy.optimize import minimize_scalar

    places = np.geomspace(
        min(own.lengths.min() for own in specimens), max(own.lengths.max() for own in specimens), PLACES
    )
    middles, readings = k_range((places[1:] + places[:-1]) / 2), [k_range(own.lengths) for own in specimens]

    def lines(exponent: float, weights: Sequence[Floats]) -> tuple[float, Floats]:
        integral = np.r_[0, np.cumsum(np.diff(places) * (middles / middles.min()) ** -exponent)]
        squares, slopes = 0.0, []
        for own, weight in zip(specimens, weights, strict=True):
            terms = np.column_stack([weight, weight * np.interp(own.lengths, places, integral)])
            line = np.linalg.lstsq(terms, weight * own.cycles, rcond=None)[0]
            squares += float(np.sum((terms @ line - weight * own.cycles) ** 2))
            slopes.append(line[1])
        return squares, np.array(slopes) * middles.min() ** exponent

    exponent = 3.0
    for _ in range(4):
        weights = [k**exponent / own.lengths for own, k in zip(specimens, readings, strict=True)]
        weights = [weight / weight.mean() / own.life for own, weight in zip(specimens, weights, strict=True)]
        found = minimize_scalar(
            lambda n, own: lines(n, own)[0], bounds=EXPONENTS, args=(weights,), options={"xatol": 1e-7}
        )
        exponent = float(found.x)
    return exponent, 1 / lines(exponent, weights)[1]


@dataclass(frozen=True, eq=False)
class Records:
    """Specimens of one shape under one cycle of load."""

    specimens: Sequence[Specimen]
    k: KTable

    def cycle(self, lengths: Floats) -> KCycle:
        return self.k.at(lengths)

    @property
    def ends(self) -> Floats:
        return np.array([own.lengths[[0, -1]] for own in self.specimens]).ravel()

    def only(self, holds: Callable[[Floats], NDArray[np.bool_]]) -> Self | None:
        """With the readings at whose lengths this holds. None if no specimen is left."""
        kept = [part for own in self.specimens if (part := own.between(holds(own.lengths)))]
        return replace(self, specimens=kept) if kept else None

    def rates(self, most: int) -> Rates:
        each = min(MOST_INCREMENTS, most // len(self.specimens) - 1)
        middles, rates = np.hstack([own.increments(each) for own in self.specimens])
        k_max, k_min = self.cycle(middles).k_max[0], self.cycle(middles).k_min[0]
        return Rates(k_max - k_min, (k_min / k_max).round(2), rates / MM_PER_M)

    def speeds(self, rate: Rate) -> Floats:
        """How many times faster than this rate each specimen grew, over its whole record."""
        return np.array([own.cycles_by(lambda at: rate(self.cycle(at))[0]) / own.life for own in self.specimens])

    def paris(self) -> Paris:
        """Its coefficient is the geometric mean of those that follow the specimens best."""
        exponent, coefficients = integrated_exponent(self.specimens, lambda at: self.cycle(at).tensile_range[0])
        return Paris(coefficient=geometric_mean(np.abs(coefficients)), exponent=exponent)

    def strength_scatter(self, rate: Rate) -> float:
        """The standard deviation of the factor on the K that a rate needs, by which the specimens differ as they do."""
        logs = np.log(self.speeds(rate))
        exponent = np.mean(np.log(self.speeds(lambda cycle: rate(cycle.times(0.999)))) - logs) / -math.log(0.999)
        return relative_scatter(np.exp(logs / exponent))


def net_section_holds(lengths: Floats, half_width: float, max_stress: float, yield_stress: float) -> NDArray[np.bool_]:
    """ASTM E647's rule for a centre crack: W − 2a ≥ 1.25·P_max/(B·σ_Y)."""
    return np.asarray(1 - lengths / half_width >= 1.25 * max_stress / yield_stress)
