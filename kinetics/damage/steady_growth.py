"""The damage method's growth rate for a long crack under small-scale yielding, at any K and segment.

There the tip's strains depend on K and the segment h only through K/√h. So one ladder of loads on one mesh serves
every segment: rate = h · Σ 1/N(amplitude at each segment ahead), since a segment passes through all those places.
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
AT_ONCE = 4


@dataclass(frozen=True, eq=False)
class SteadyGrowth:
    levels: Floats
    """ΔK/√h, in MPa·√m and mm."""
    log_amplitude: Floats
    """(distance, level)"""
    widths: Floats
    """How many segments each distance stands for."""
    life: LifeCurve

    def amplitudes(self, k_range: Floats, segment: Floats | float) -> Floats:
        """(distance, point)"""
        return np.exp(interpolate(np.log(self.levels), self.log_amplitude, np.log(k_range / np.sqrt(segment))))

    def rate(self, k_range: Floats, segment: Floats | float) -> Floats:
        """In mm per cycle. It is NaN past the method's reach, where a segment lasts under a cycle."""
        amplitudes = self.amplitudes(k_range, segment)
        damage = self.life.damage_per_cycle(amplitudes)
        per_cycle = np.where(damage[0] > 0, self.widths @ damage, 0)
        return np.asarray(np.where((per_cycle > 1) | (amplitudes[0] > HIGHEST_AMPLITUDE), np.nan, per_cycle) * segment)


def climb_ladder(
    lowest: float, highest: float, young_modulus: float, solve: Callable[[Floats], list[Floats]], stride: int = 1
) -> tuple[Floats, Floats]:
    """Levels of ΔK/√h between these two as far as the method reaches, and the amplitudes ahead that `solve` gives."""
    lowest = max(lowest, LOWEST_AMPLITUDE * young_modulus / 2.5)  # an elastic tip's amplitude is about 2.5·ΔK/(E·√h)
    first = math.floor(math.log(lowest, LEVEL_STEP))
    wanted = LEVEL_STEP ** np.arange(
        first, max(math.ceil(math.log(highest, LEVEL_STEP)), first + 2) + float(stride), stride
    )
    rows: list[Floats] = []
    while len(rows) < len(wanted) and not (rows and rows[-1][0] > HIGHEST_AMPLITUDE):
        rows += solve(wanted[len(rows) : len(rows) + (2 if rows and rows[-1][0] > 0.02 else AT_ONCE)])
    return wanted[: len(rows)], np.array(rows)


def best_segment(predicted: Floats, measured: Floats) -> int | None:
    """By least squares on the logs of rates as (point, segment). It must lie where the mean error changes sign."""
    usable = np.flatnonzero(np.all(predicted > 0, axis=0))
    errors = np.log(predicted[:, usable] / measured[:, None])
    if len(usable) and errors.mean(axis=0).min() <= 0.005 and errors.mean(axis=0).max() >= -0.005:
        return int(usable[np.argmin((errors**2).sum(axis=0))])
    return None


def matching_segment(start: int, count: int, life_ratio: Callable[[int], float]) -> int:
    """Of `count` segments, the one near `start` whose life over the measured one is closest to 1."""
    best, miss = start, abs(math.log(life_ratio(start)))
    for step in (64, 16, 4, 1):
        for _ in range(count // step):
            tried = [(abs(math.log(life_ratio(at))), at) for at in (best - step, best + step) if 0 <= at < count]
            if not min(tried)[0] < miss:
                break
            miss, best = min(tried)
    return best
