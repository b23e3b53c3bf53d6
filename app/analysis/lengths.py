"""Which crack lengths to solve at, and what interpolating between them costs."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from striation.kinetics.damage import DamageGrowth, DamageSource, step_damage
from striation.kinetics.path import CrackPath
from striation.materials.elasticity import Floats

ALLOWED_ERROR = 0.02
TARGET_ERROR = 0.008  # the estimate is itself rough, so automatic lengths aim well under what is allowed
MOST_LENGTHS = 25
FIRST_SPACING = 0.4
FEWEST_SEGMENTS = 2  # an interval is not split below this


def spaced_lengths(first: float, last: float, span: float, intervals: int) -> list[float]:
    """Even steps in log(crack/ligament): amplitudes change fastest where either is short."""
    odds = np.geomspace(first / (span - first), last / (span - last), intervals + 1)[1:-1]
    digits = 2 - math.floor(math.log10(min(last - first, first, span - last)))
    return sorted({first, *np.round(span * odds / (1 + odds), digits).tolist(), last})


def first_lengths(path: CrackPath, span: float) -> list[float]:
    spread = math.log(path.final * (span - path.initial) / (path.initial * (span - path.final)))
    intervals = min(max(3, math.ceil(spread / FIRST_SPACING)), path.segment_count)
    return spaced_lengths(path.initial, path.final, span, intervals)


def interpolation_errors(
    path: CrackPath, sources: Sequence[DamageSource], growth: DamageGrowth, lengths: Sequence[float]
) -> Floats:
    """For each interval between `lengths`, the share of the life that another interpolation would change."""
    other = step_damage(path, [replace(source, table=source.table.smoothed()) for source in sources])
    steps = min(len(growth.cycles), len(other.cycles))
    change = np.diff(growth.cycles[:steps] - other.cycles[:steps])
    errors, _ = np.histogram(growth.lengths[: steps - 1], bins=lengths, weights=change)
    return np.asarray(errors / max(growth.cycles[-1], np.finfo(float).tiny))


def further_lengths(lengths: Sequence[float], errors: Floats, path: CrackPath, span: float) -> list[float]:
    """The middles of the worst intervals, or nothing once the life is good enough."""
    errors = np.abs(errors)  # an estimate is too rough to count on errors that cancel
    if errors.sum() <= TARGET_ERROR:
        return []
    splittable = np.diff(lengths) >= FEWEST_SEGMENTS * path.segment
    worst = np.flatnonzero(splittable & (errors >= max(errors.max() / 3, TARGET_ERROR / len(errors))))
    middles = [spaced_lengths(lengths[i], lengths[i + 1], span, 2)[1] for i in worst.tolist()]
    return middles[: max(0, MOST_LENGTHS - len(lengths))]
