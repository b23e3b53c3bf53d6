"""The damage method's growth rate for a long crack under small-scale yielding, at any K and segment length.

There the crack-tip strains depend on K and the segment length h only through K/√h, so one series of load levels on one
mesh serves every h. A segment passes through every position ahead of the tip before it fails, so Miner's rule gives
da/dN = h · Σ 1/N(strain amplitude at each position).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from striation.materials.elasticity import Floats
from striation.materials.interpolation import interpolate
from striation.materials.strain_life import LifeCurve

LEVEL_STEP = 1.3
HIGHEST_AMPLITUDE = 0.25  # small-strain theory has long ceased to hold
LOWEST_AMPLITUDE = 2e-4  # below it the tip is elastic, and strain is proportional to K
LEVELS_PER_BATCH = 4


@dataclass(frozen=True, eq=False)
class SteadyGrowth:
    """Strain amplitudes ahead of a long crack's tip, tabulated against ΔK/√h, with the strain-life curve."""

    levels: Floats
    """ΔK/√h, in MPa·√m and mm."""
    log_amplitude: Floats
    """The logarithm of the strain amplitude, shaped (distance ahead of the tip, level)."""
    widths: Floats
    """How many segments each distance stands for."""
    life: LifeCurve

    def amplitudes(self, k_range: Floats, segment: Floats | float) -> Floats:
        """Interpolate the strain amplitudes ahead of the tip at each ΔK, shaped (distance, point)."""
        return np.exp(interpolate(np.log(self.levels), self.log_amplitude, np.log(k_range / np.sqrt(segment))))

    def rate(self, k_range: Floats, segment: Floats | float) -> Floats:
        """Return da/dN in mm per cycle. It is NaN where a segment lasts under one cycle or the strain is too large."""
        amplitudes = self.amplitudes(k_range, segment)
        damage = self.life.damage_per_cycle(amplitudes)
        per_cycle = np.where(damage[0] > 0, self.widths @ damage, 0)
        return np.asarray(np.where((per_cycle > 1) | (amplitudes[0] > HIGHEST_AMPLITUDE), np.nan, per_cycle) * segment)


def climb_ladder(
    lowest: float, highest: float, young_modulus: float, solve: Callable[[Floats], list[Floats]], stride: int = 1
) -> tuple[Floats, Floats]:
    """Solve rising levels of ΔK/√h from `lowest` to `highest`, stopping once the strain is too large for the method.

    Return the levels, and the strain amplitudes ahead of the tip that `solve` gave for each.
    """
    lowest = max(lowest, LOWEST_AMPLITUDE * young_modulus / 2.5)  # an elastic tip's amplitude is about 2.5·ΔK/(E·√h)
    first = math.floor(math.log(lowest, LEVEL_STEP))
    wanted = LEVEL_STEP ** np.arange(
        first, max(math.ceil(math.log(highest, LEVEL_STEP)), first + 2) + float(stride), stride
    )
    rows: list[Floats] = []
    while len(rows) < len(wanted) and not (rows and rows[-1][0] > HIGHEST_AMPLITUDE):
        rows += solve(wanted[len(rows) : len(rows) + (2 if rows and rows[-1][0] > 0.02 else LEVELS_PER_BATCH)])
    return wanted[: len(rows)], np.array(rows)


def best_segment(predicted: Floats, measured: Floats) -> int | None:
    """Return the index of the segment length that fits the measured rates best, by least squares on their logarithms.

    `predicted` is shaped (point, segment). Return None unless the mean error changes sign within the segments tried.
    """
    usable = np.flatnonzero(np.all(predicted > 0, axis=0))
    errors = np.log(predicted[:, usable] / measured[:, None])
    if len(usable) and errors.mean(axis=0).min() <= 0.005 and errors.mean(axis=0).max() >= -0.005:
        return int(usable[np.argmin((errors**2).sum(axis=0))])
    return None


def matching_segment(start: int, count: int, life_ratio: Callable[[int], float]) -> int:
    """Search `count` segment lengths from index `start` for the one whose predicted / measured life is closest to 1."""
    best, miss = start, abs(math.log(life_ratio(start)))
    for step in (64, 16, 4, 1):
        for _ in range(count // step):
            tried = [(abs(math.log(life_ratio(at))), at) for at in (best - step, best + step) if 0 <= at < count]
            if not min(tried)[0] < miss:
                break
            miss, best = min(tried)
    return best
