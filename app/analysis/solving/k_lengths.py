"""At which crack lengths K is solved: wherever something changes along the path, and then until it is smooth enough."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from striation.analysis.solving.lengths import ALLOWED_ERROR, off_joints, solved_lengths, spaced_lengths, spread
from striation.analysis.solving.solutions import Solutions
from striation.case.case import Case
from striation.kinetics.laws.k_sampling import KSampling, law_rate, total_rate, typical_rate
from striation.kinetics.laws.path_growth import fracture_length
from striation.kinetics.path import CrackPath
from striation.materials.elasticity import Floats
from striation.meshing.section import Section
from striation.solver.loads.kinds import Residual
from striation.solver.loads.schedule import corners

PLAIN_SPACING, UNEVEN_SPACING = 0.55, 0.33  # in log(crack/ligament)
LEAST_SPREAD = 0.1  # likewise: a longer path has at least three lengths
STEP_OVER_ROOM = 0.7  # past a hole or a corner
CLOSEST = 0.004  # of the length: to another length, or to a joint
PROFILE_TOLERANCE = 0.03  # of its range
MOST_CORNERS = 30  # of one profile
MOST_LENGTHS = 150


def sample_k(case: Case, path: CrackPath, solutions: Solutions) -> list[str]:
    """Solve K until the life is settled and no fracture can hide between lengths. Return the warnings."""
    if not case.meshed:
        return []
    assert case.section is not None
    given = [length for length in solved_lengths(case, path) if length]
    first = _filled(case, given)
    solutions.k.add([*first, *_new(case.section, first, _features(case, solutions, first[0], first[-1]))])
    while len(lengths := solutions.k.lengths) > 2:
        sampling = KSampling([t for r in case.regimes if r.has_loads and (t := solutions.k.table(r))])
        reach = fracture_length(lengths[0], lengths[-1], sampling.tables, case.toughness_at) or lengths[-1]
        rates = [
            typical_rate,
            *(law_rate(case.laws[n]) for n in (case.model.method, case.model.anchor) if n in case.laws),
        ]
        rough = np.any([sampling.rough(rate, reach) for rate in rates], axis=0)
        rough |= sampling.hiding_fracture(case.toughness_at(sampling.lengths), reach)
        middles = [spaced_lengths(lengths[i], lengths[i + 1], case.section.span, 2)[1] for i in np.flatnonzero(rough)]
        if not (more := _new(case.section, lengths, middles)[: MOST_LENGTHS - len(lengths)]):
            return [
                *_unsettled(sampling, reach, len(lengths) >= MOST_LENGTHS),
                *_too_sparse(case, sampling, given, reach),
            ]
        solutions.k.add(more)
    return []


def _filled(case: Case, lengths: list[float]) -> list[float]:
    """These, and more between any that are too far apart. Uneven loads and shapes need them closer."""
    assert case.section is not None
    span, plain = case.section.span, case.section.is_rectangle and not any(r.schedule for r in case.regimes)
    more = []
    for first, last in pairwise(lengths):
        distance = spread(first, last, span)
        intervals = math.ceil(distance / (PLAIN_SPACING if plain else UNEVEN_SPACING))
        more += spaced_lengths(first, last, span, max(intervals, 1 + (len(lengths) == 2 and distance > LEAST_SPREAD)))
    return sorted([*lengths, *_new(case.section, lengths, more)])


def _new(section: Section, known: list[float], wanted: Iterable[float]) -> list[float]:
    """Those inside the known ones' range that are not next to any, moved off the joints."""
    taken = list(known)
    for length in wanted:
        length = off_joints(section, float(f"{length:.6g}"), max(CLOSEST * length, 1e-4 * section.span))
        if known[0] < length < known[-1] and min(abs(length - other) for other in taken) > CLOSEST * length:
            taken.append(length)
    return taken[len(known) :][:MOST_LENGTHS]


def _features(case: Case, solutions: Solutions, first: float, last: float) -> Iterator[float]:
    assert case.section is not None
    section, places = case.section, np.linspace(first, last, 300)
    for joint in section.joints:
        yield from (joint * (1 + side * step) for step in (1.1 * CLOSEST, 0.05) for side in (-1, 1))
    yield from (section.length_at(side.start[0]) for side in section.interfaces if 0 < side.start[1] < last)
    for regime in case.regimes:
        for load, _ in regime.schedule.loads if regime.schedule else ():
            if isinstance(load, Residual):
                knots = np.unique(np.clip([first, last, *map(section.length_at, load.x)], first, last))
                yield from _corners(knots, load.at(np.array([section.tip_x(knot) for knot in knots]))[None])
        if regime.schedule and regime.schedule.heated and not regime.schedule.heat:  # a table may have any shape
            yield from _corners(places, solutions.plans.temperatures(regime, places))
    length = first
    while not section.is_rectangle and length < last:
        room = section.room(length, interfaces=False)
        length += max(STEP_OVER_ROOM * room, 0.01 * length)
        if room < min(length, section.span - length) / 3:
            yield length


def _corners(lengths: Floats, profiles: Floats) -> list[float]:
    """Where profiles, given as (profile, length), bend."""
    size, tolerance = float(np.ptp(profiles, axis=1).max()), PROFILE_TOLERANCE
    if size < 1e-6 or len(lengths) < 3:
        return []
    course = np.column_stack([1000 * lengths / np.ptp(lengths), profiles.T / size])  # so that misses are in value
    while len(kept := corners(course, tolerance)) > MOST_CORNERS:
        tolerance *= 1.5
    return list(lengths[kept].tolist())


def _unsettled(sampling: KSampling, reach: float, exhausted: bool) -> Iterator[str]:
    errors, weights = sampling.errors(typical_rate, reach)
    if errors @ weights > ALLOWED_ERROR or exhausted:
        where = sampling.lengths[np.argmax(errors * weights)]
        yield (
            f"K changes too abruptly near {where:.4g} mm to be followed, which may cost {errors @ weights:.0%} of the "
            "life or hide a peak. Run that part of the path on its own."
        )


def _too_sparse(case: Case, sampling: KSampling, given: list[float], reach: float) -> Iterator[str]:
    if case.lengths and not case.model.steps_damage:
        lengths, sparse = np.geomspace(given[0], reach, 200), np.isin(sampling.lengths, given)
        ours, theirs = (
            float(np.trapezoid(1 / np.maximum(total_rate(tables, typical_rate, lengths), 1e-30), lengths))
            for tables in (sampling.tables, [table.only(sparse) for table in sampling.tables])
        )
        if abs(theirs - ours) > ALLOWED_ERROR * ours:
            yield f"crack.lengths are too sparse for K, so it was solved at {np.count_nonzero(~sparse)} more lengths."
