"""Which crack lengths to solve at, and what interpolating between them costs."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from striation.case.case import Case
from striation.kinetics.damage import DamageGrowth, DamageSource, step_damage
from striation.kinetics.path import CrackPath
from striation.materials.elasticity import Floats

ALLOWED_ERROR = 0.02
TARGET_ERROR = 0.008  # the estimate is itself rough, so automatic lengths aim well under what is allowed
MOST_LENGTHS = 25
FIRST_SPACING = 0.4
K_SPACING = 0.55
FEWEST_SEGMENTS = 2  # an interval is not split below this


def spaced_lengths(first: float, last: float, span: float, intervals: int) -> list[float]:
    """Even steps in log(crack/ligament): amplitudes change fastest where either is short."""
    odds = np.geomspace(first / (span - first), last / (span - last), intervals + 1)[1:-1]
    digits = 2 - math.floor(math.log10(min(last - first, first, span - last)))
    return sorted({first, *np.round(span * odds / (1 + odds), digits).tolist(), last})


def solved_lengths(case: Case, path: CrackPath) -> list[float]:
    """The user's lengths that the crack reaches, with the ends of the path if they leave those out; or ours."""
    assert case.section is not None
    if path.segment_count == 0:
        return [path.initial]
    if case.lengths is None:
        intervals = max(3, math.ceil(_spread(path.initial, path.final, case.section.span) / FIRST_SPACING))
        return spaced_lengths(path.initial, path.final, case.section.span, min(intervals, path.segment_count))
    lengths = {length for length in case.lengths if path == case.path or length <= path.final}
    if min(lengths, default=path.final) > path.initial:
        lengths.add(path.initial)
    if max(lengths) < path.lengths[-2]:
        lengths.add(path.final)
    return sorted(lengths)


def k_lengths(case: Case, lengths: Sequence[float]) -> list[float]:
    """These, and more between any that are too far apart for K."""
    assert case.section is not None
    span, result = case.section.span, set(lengths)
    for first, last in pairwise(lengths):
        result.update(spaced_lengths(first, last, span, math.ceil(_spread(first, last, span) / K_SPACING)))
    return sorted(result)


def _spread(first: float, last: float, span: float) -> float:
    return math.log(last * (span - first) / (first * (span - last)))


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
