"""Which crack lengths to solve at, and what interpolating between them costs."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from striation.case.building.segment import shortest_meshed
from striation.case.case import Case
from striation.kinetics.damage.stepping import DamageGrowth, DamageSource, step_damage
from striation.kinetics.laws.k_sampling import total_rate, typical_rate
from striation.kinetics.laws.k_table import KTable
from striation.kinetics.path import CrackPath
from striation.materials.elasticity import Floats
from striation.materials.interpolation import interpolate, monotone_cubic
from striation.meshing.converged import CLEARANCE
from striation.meshing.section import Section

ALLOWED_ERROR = 0.02
TARGET_ERROR = 0.008  # the estimate is itself rough, so automatic lengths aim well under what is allowed
MOST_LENGTHS = 25
FIRST_SPACING = 0.4
ANCHORED_SPACING = 0.7  # K carries most of the trend
MOST_FIRST_INTERVALS = 8
JOINT_CLEARANCE = 3  # segments; nearer, the patch shrinks and costs 1% of the amplitude
AMPLITUDE_POWER = 0.4  # of the typical rate, which a tip's strain about follows
FEWEST_SEGMENTS = 2  # an interval is not split below this


def spaced_lengths(first: float, last: float, span: float, intervals: int) -> list[float]:
    """Even steps in log(crack/ligament): amplitudes change fastest where either is short."""
    odds = np.geomspace(first / (span - first), last / (span - last), intervals + 1)[1:-1]
    digits = 2 - math.floor(math.log10(min(last - first, first, span - last)))
    return sorted({first, *np.round(span * odds / (1 + odds), digits).tolist(), last})


def first_crack(case: Case) -> float:
    """Where growth by K starts."""
    if case.model.anchored:
        return case.path.initial or min(case.model.first_crack, case.path.final)
    return case.path.initial or CLEARANCE * case.path.segment


def first_meshed(case: Case) -> float:
    """The shortest crack that is solved."""
    return shortest_meshed(case.model, case.path) if case.model.anchored else first_crack(case)


def meshable(case: Case, lengths: Iterable[float]) -> list[float]:
    """The tip's patch must be in one material, so a length too near a joint moves off it."""
    section, clearance = case.section, JOINT_CLEARANCE * case.path.segment
    return sorted({off_joints(section, length, clearance) if section and length else length for length in lengths})


def off_joints(section: Section, length: float, clearance: float) -> float:
    if not section.regions:
        return length
    least = clearance * (1 - 1e-9)

    def fits(at: float) -> bool:
        room = section.room(at, interfaces=False)
        return (
            0 < at < section.span
            and room >= least * CLEARANCE / JOINT_CLEARANCE
            and section.room(at) >= min(room, least)
        )

    moves = (length + sign * step * clearance / 12 for step in range(400) for sign in (-1, 1))
    return next((round(at, 9) for at in moves if fits(at)), length)


def solved_lengths(case: Case, path: CrackPath) -> list[float]:
    """The user's lengths that the crack reaches, with the ends of the path if they leave those out; or ours."""
    assert case.section is not None
    first, span, lengths = first_meshed(case), case.section.span, set() if path.initial else {0.0}
    spacing = ANCHORED_SPACING if case.model.anchored else FIRST_SPACING
    if path.final <= first:
        lengths.add(first)
    elif case.lengths is None:
        intervals = np.clip(math.ceil(spread(first, path.final, span) / spacing), 3, MOST_FIRST_INTERVALS)
        lengths.update(spaced_lengths(first, path.final, span, min(int(intervals), path.segment_count)))
    else:
        listed = {length for length in case.lengths if path == case.path or length <= path.final}
        lengths |= listed | ({first} if min(listed, default=math.inf) > (first if path.initial else 0) else set())
        if max(lengths) < path.lengths[-2]:
            lengths.add(path.final)
    beside = JOINT_CLEARANCE * path.segment
    for joint in case.section.joints:
        if path.initial - beside < joint < path.final + beside:
            lengths.update(at for at in (joint - beside, joint + beside) if beside <= at <= span - beside)
    return meshable(case, lengths)


def spread(first: float, last: float, span: float) -> float:
    return math.log(last * (span - first) / (first * (span - last)))


def interpolation_errors(
    path: CrackPath, sources: Sequence[DamageSource], growth: DamageGrowth, lengths: Sequence[float]
) -> Floats:
    """For each interval between `lengths`, the share of the life that another interpolation would change."""
    other = step_damage(path, [replace(source, table=source.table.smoothed()) for source in sources])
    steps = min(len(growth.cycles), len(other.cycles))
    change = np.diff(growth.cycles[:steps] - other.cycles[:steps])
    errors, _ = np.histogram(growth.lengths[: steps - 1], bins=lengths, weights=change)
    initiation = 0.0
    if path.initial == 0:  # it needs no interpolation, and would hide the errors of the growth that follows
        errors[0], initiation = 0, growth.cycles[min(1, steps - 1)]
    return np.asarray(errors / max(growth.cycles[-1] - initiation, np.finfo(float).tiny))


def errors_by_k(tables: Sequence[KTable], lengths: Sequence[float], reach: float, in_logs: bool = False) -> Floats:
    """Likewise, for an amplitude that follows K. K is known more densely, so this sees what lies between."""
    cracks = np.array([length for length in lengths if length])
    if len(cracks) < 2 or reach <= cracks[0]:
        return np.zeros(max(len(lengths) - 1, 1))
    dense = np.geomspace(cracks[0], min(reach, cracks[-1]), 600)
    true, known = (total_rate(tables, typical_rate, at) + 1e-30 for at in (dense, cracks))
    if in_logs:
        guessed = np.exp(monotone_cubic(np.log(cracks), np.log(known), np.log(dense)))
    else:
        guessed = interpolate(cracks, known**AMPLITUDE_POWER, dense) ** (1 / AMPLITUDE_POWER)
    cycles = np.gradient(dense) / true
    return np.asarray(np.histogram(dense, bins=lengths, weights=cycles * (true / guessed - 1))[0] / cycles.sum())


def further_lengths(case: Case, lengths: Sequence[float], errors: Floats, target: float) -> list[float]:
    """The middles of the worst intervals, or nothing once the life is good enough."""
    assert case.section is not None
    errors = np.abs(errors)  # an estimate is too rough to count on errors that cancel
    if errors.sum() <= target:
        return []
    splittable = np.diff(lengths) >= FEWEST_SEGMENTS * case.path.segment
    worst = np.flatnonzero(splittable & (errors >= max(errors[splittable].max(initial=0) / 3, target / len(errors))))
    middles = [spaced_lengths(lengths[i], lengths[i + 1], case.section.span, 2)[1] for i in worst.tolist()]
    return [length for length in meshable(case, middles) if length not in lengths][
        : max(0, MOST_LENGTHS - len(lengths))
    ]
