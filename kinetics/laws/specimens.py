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
from striation.kinetics.laws.table_rates import Rate, crossing_cycles
from striation.materials.elasticity import Floats
from striation.materials.growth.fitting import Rates, geometric_mean, relative_scatter
from striation.materials.growth.law import MM_PER_M, KCycle
from striation.materials.growth.power_laws import Paris

LEAST_INCREMENT = 10  # times the noise, as ASTM E647 asks
MOST_INCREMENTS = 40
EXPONENTS = (0.3, 20.0)
INTEGRATION_POINTS = 400  # along a record


@dataclass(frozen=True, eq=False)
class Specimen:
    """One specimen's record of crack length against cycles."""

    name: str
    lengths: Floats
    cycles: Floats
    """The cycle count at each reading, in rising order."""
    k_range: Floats
    """ΔK at each reading as the test record states it, or NaN where it does not."""

    @property
    def life(self) -> float:
        return float(self.cycles[-1] - self.cycles[0])

    def between(self, kept: NDArray[np.bool_]) -> Self | None:
        """Return the longest unbroken run of the `kept` readings, or None if the crack does not grow within it."""
        edges = np.flatnonzero(np.diff(np.r_[False, kept, False])).reshape(-1, 2)
        if not len(edges):
            return None
        run = slice(*edges[np.diff(edges).argmax()])
        part = replace(self, lengths=self.lengths[run], cycles=self.cycles[run], k_range=self.k_range[run])
        return part if part.life > 0 and part.lengths[-1] > part.lengths[0] else None

    def increments(self, most: int = MOST_INCREMENTS) -> tuple[Floats, Floats]:
        """Return the mid-length of each increment and its secant rate in mm per cycle.

        Readings are merged until each increment is long against the noise, and there are at most `most` increments.
        """
        growth = self.lengths[-1] - self.lengths[0]
        too_many = len(self.lengths) > most + 1
        least = max(
            min(LEAST_INCREMENT * reading_noise(self.lengths, self.cycles), growth / 4), too_many * growth / most
        )
        lengths, ends = self.lengths.tolist(), [0]
        for index, length in enumerate(lengths):
            if length > lengths[ends[-1]] + least and self.cycles[index] > self.cycles[ends[-1]]:
                ends.append(index)
        ends = [*ends[: max(len(ends) - 1, 1)], -1] if lengths[-1] >= lengths[ends[-1]] or len(ends) == 1 else ends
        lengths, cycles = self.lengths[ends], self.cycles[ends]
        return (lengths[1:] + lengths[:-1]) / 2, np.diff(lengths) / np.diff(cycles)

    def cycles_by(self, rate: Callable[[Floats], Floats]) -> float:
        """Integrate the cycles that a crack growing at `rate` needs from the first reading to the last."""
        return float(
            crossing_cycles(np.geomspace(self.lengths[0], self.lengths[-1], INTEGRATION_POINTS // 4), rate).sum()
        )


def reading_noise(lengths: Floats, cycles: Floats) -> float:
    """Estimate the standard deviation of the readings from each one's distance to the cubic through 4 neighbours."""
    cycles, first = np.unique(cycles, return_index=True)
    if len(cycles) < 5:
        return 0.0
    times, values = (sliding_window_view(series, 5) for series in (cycles / cycles[-1], lengths[first]))
    gaps = times[:, :, None] - times[:, None, :] + np.eye(5)
    with np.errstate(all="ignore"):
        weights = 1 / gaps.prod(axis=2)  # of the fourth divided difference
        residuals = np.abs((weights * values).sum(axis=1)) / np.linalg.norm(weights, axis=1)
    return float(1.4826 * np.median(np.nan_to_num(residuals)))


def integrated_exponent(specimens: Sequence[Specimen], k_range: Callable[[Floats], Floats]) -> tuple[float, Floats]:
    """Fit dl/dN = C·ΔKⁿ with a common n and one C per specimen, by least squares on the relative error of length.

    For a given n, N = N₀ + ∫ dl/ΔKⁿ / C is a straight line. An error in N counts as one in l through the rate.
    """
    from scipy.optimize import minimize_scalar

    grid = np.geomspace(
        min(specimen.lengths.min() for specimen in specimens),
        max(specimen.lengths.max() for specimen in specimens),
        INTEGRATION_POINTS,
    )
    middles, readings = k_range((grid[1:] + grid[:-1]) / 2), [k_range(specimen.lengths) for specimen in specimens]

    def lines(exponent: float, weights: Sequence[Floats]) -> tuple[float, Floats]:
        integral = np.r_[0, np.cumsum(np.diff(grid) * (middles / middles.min()) ** -exponent)]
        squares, slopes = 0.0, []
        for specimen, weight in zip(specimens, weights, strict=True):
            terms = np.column_stack([weight, weight * np.interp(specimen.lengths, grid, integral)])
            line = np.linalg.lstsq(terms, weight * specimen.cycles, rcond=None)[0]
            squares += float(np.sum((terms @ line - weight * specimen.cycles) ** 2))
            slopes.append(line[1])
        return squares, np.array(slopes) * middles.min() ** exponent

    exponent = 3.0
    for _ in range(4):
        weights = [k**exponent / specimen.lengths for specimen, k in zip(specimens, readings, strict=True)]
        weights = [weight / weight.mean() / specimen.life for specimen, weight in zip(specimens, weights, strict=True)]
        found = minimize_scalar(
            lambda n, fixed_weights: lines(n, fixed_weights)[0],
            bounds=EXPONENTS,
            args=(weights,),
            options={"xatol": 1e-7},
        )
        exponent = float(found.x)
    return exponent, 1 / lines(exponent, weights)[1]


@dataclass(frozen=True, eq=False)
class Records:
    """Specimens of one geometry, tested under the same constant-amplitude load."""

    specimens: Sequence[Specimen]
    k: KTable

    def cycle(self, lengths: Floats) -> KCycle:
        return self.k.at(lengths)

    @property
    def ends(self) -> Floats:
        """The first and the last crack length of every specimen, in one array."""
        return np.array([specimen.lengths[[0, -1]] for specimen in self.specimens]).ravel()

    def only(self, holds: Callable[[Floats], NDArray[np.bool_]]) -> Self | None:
        """Keep the readings at whose crack lengths `holds` is true. Return None if no specimen is left."""
        kept = [part for specimen in self.specimens if (part := specimen.between(holds(specimen.lengths)))]
        return replace(self, specimens=kept) if kept else None

    def rates(self, most: int) -> Rates:
        """Reduce the records to at most `most` points of da/dN, in m per cycle, against ΔK and R."""
        each = min(MOST_INCREMENTS, most // len(self.specimens) - 1)
        middles, rates = np.hstack([specimen.increments(each) for specimen in self.specimens])
        k_max, k_min = self.cycle(middles).k_max[0], self.cycle(middles).k_min[0]
        return Rates(k_max - k_min, (k_min / k_max).round(2), rates / MM_PER_M)

    def speeds(self, rate: Rate) -> Floats:
        """Return each specimen's predicted over measured life: how many times faster than `rate` it grew."""
        return np.array(
            [specimen.cycles_by(lambda at: rate(self.cycle(at))[0]) / specimen.life for specimen in self.specimens]
        )

    def paris(self) -> Paris:
        """Fit Paris' law to the records. Its coefficient is the geometric mean of the specimens' coefficients."""
        exponent, coefficients = integrated_exponent(self.specimens, lambda at: self.cycle(at).tensile_range[0])
        return Paris(coefficient=geometric_mean(np.abs(coefficients)), exponent=exponent)

    def strength_scatter(self, rate: Rate) -> float:
        """Express the scatter between specimens as the standard deviation of a factor on the K needed for a rate."""
        logs = np.log(self.speeds(rate))
        exponent = np.mean(np.log(self.speeds(lambda cycle: rate(cycle.times(0.999)))) - logs) / -math.log(0.999)
        return relative_scatter(np.exp(logs / exponent))


def net_section_holds(lengths: Floats, half_width: float, max_stress: float, yield_stress: float) -> NDArray[np.bool_]:
    """Check ASTM E647's ligament requirement for a centre crack: W − 2a ≥ 1.25·P_max/(B·σ_Y)."""
    return np.asarray(1 - lengths / half_width >= 1.25 * max_stress / yield_stress)
