"""Warnings for a flaw that weight functions grow."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from striation.analysis.flaws.life import FlawOutcome, grown
from striation.analysis.validity.codes import Caveat, Code
from striation.analysis.validity.methods.laws import constants_warnings, cycle_warnings, yielding_warning
from striation.analysis.validity.slips import dry_faces, may_need_pairs, shorter_if_paired
from striation.analysis.validity.stops import k_arrest
from striation.analysis.validity.whole_sections import NOTABLE_SHEAR, thinner_wall_warnings
from striation.case.case import Case, FlawCase
from striation.kinetics.anchored.tips import TipCycles
from striation.kinetics.anchored.wake import GENERAL_YIELDING
from striation.kinetics.flaws.solved_factors import thickest
from striation.kinetics.flaws.wall import Flaws
from striation.kinetics.flaws.weights import table_name, wall_over_radius, weights
from striation.kinetics.laws.path_growth import ENDLESS_RATE
from striation.materials.growth.law import KCycle

CHECKED_DEPTH = 0.6  # of the wall, up to which K was compared with outside values
NOTABLE_RELIEF = 2.0
NOTABLE_COMPRESSION = 0.5  # of the peak K


def flaw_warnings(case: FlawCase, outcome: FlawOutcome) -> list[Caveat]:
    model, track = outcome.model, outcome.track
    ones = np.ones(len(track.sizes))
    tips = model.loading.cycles(track, weights(track, model.loading.edges), ones).tips
    cycle = _at_points(tips.elastic, track.moving.ravel() | ~track.moving.any())
    own = [
        *_arrest(outcome, tips.elastic),
        *_crack_yielding(case, outcome, tips),
        *cycle_warnings(model.laws, [cycle]),
        *constants_warnings(
            case,
            model.laws,
            [float(own.temperature[:, model.loading.cells(track).ravel()].max()) for own in model.loading.regimes],
        ),
    ]
    return [caveat.about(model.laws.items[0].title) for caveat in own]


def track_warnings(case: FlawCase, outcome: FlawOutcome) -> Iterator[Caveat]:
    """Those that do not depend on the law."""
    yield from _events(case, outcome)
    yield from map(Code.K_EXTRAPOLATED, _outside_range(outcome.track))
    for material in outcome.walls.unmodelled_yielding():
        yield Code.YIELDING_IGNORED(
            f"The uncracked part passes the yield stress of {material.name}, which has no cyclic_curve, so its "
            "stress is taken as elastic. That misses a larger strain range, and tension left by yielding in "
            "compression. Add the curve."
        )
    if (share := outcome.walls.shear_share(outcome.track.far[-1])) > NOTABLE_SHEAR:
        yield Code.FLAW_SHEARED(
            f"The shear on the flaw's plane is {share:.2g} of the stress that opens it, and is not counted. Turn "
            "geometry.direction until it is normal to the principal stress."
        )
    yield from thinner_wall_warnings(case, outcome.track.far[-1])
    model = outcome.model
    if any(own for level in model.loading.yielding.values() for own in level):
        cycle = model.loading.cycles(start := case.start, weights(start, model.loading.edges), np.ones(1)).tips.elastic
        if np.any(cycle.k_min[0] < -NOTABLE_COMPRESSION * cycle.k_max[0]):
            yield Code.FLAW_YIELDING_ESTIMATED(
                "The uncracked part yields in a cycle with much compression. The flaw's rate is then an estimate, and "
                "its life may be several times shorter than a solved crack's."
            )
        elastic, _ = grown(
            replace(model, loading=replace(outcome.walls.elastic, anchored=model.loading.anchored)),
            case.start,
            case.path.final,
        )
        if elastic.stop != "arrest" and (outcome.cycles or math.inf) > NOTABLE_RELIEF * elastic.cycles[-1] > 0:
            yield Code.RESTS_ON_RELAXATION(
                f"The life rests on the mean stress that yielding relaxes; without that it is {elastic.cycles[-1]:.3g} "
                "cycles. A solved crack keeps more of its mean, so compare with the anchored life of a through crack."
            )


def unpaired_flaw_warning(case: FlawCase, main: FlawOutcome) -> Iterator[Caveat]:
    if may_need_pairs(case, main):
        model = replace(main.model, loading=replace(main.model.loading, paired=True))
        life, _ = grown(model, case.start, case.path.final)
        yield from shorter_if_paired(case, None if life.stop == "arrest" else float(life.cycles[-1]), main)


def assessment_warnings(case: Case) -> Iterator[Caveat]:
    if case.assessment:
        standard = {"bs7910": "BS 7910", "api579": "API 579"}[case.assessment.curve]
        yield Code.NOT_CERTIFIED(
            f"The assessment follows the equations of {standard}'s curve, with no partial safety factors. "
            "It is not a certified assessment."
        )


def _events(case: FlawCase, outcome: FlawOutcome) -> Iterator[Caveat]:
    track, life = outcome.track, outcome.life
    if case.centre is not None and not track.embedded.all():
        step = int(track.embedded.argmin())
        yield Code.FLAW_REACHES_SURFACE(
            f"After {life.cycles[step]:.4g} cycles the embedded flaw is so near a face that it counts as a surface "
            f"flaw {track.length[step]:.3g} mm deep. From there its length is that depth, and no longer half of it."
        )
        # A wall through a plane of symmetry has the same face on both sides.
        section, at_far = case.section, bool(case.mouth_depth) or track.opens_far[step]
        at_far &= section.far_side.name not in section.mirrors
        for regime in case.regimes:
            yield from dry_faces(section, regime, (section.far_side if at_far else section.boundary[0]).name)
    if track.endless.any():
        yield Code.FLAW_RUNS_WHOLE_WAY(
            f"From a length of {track.length[track.endless][0]:.3g} mm the flaw runs the whole way along the part, "
            "and grows only in depth."
        )
    if life.stop == "through-wall":
        yield Code.THROUGH_WALL(
            f"The flaw gets through the wall with a half-length of {track.half_length[-1]:.3g} mm. Whether the part "
            "then leaks or breaks is not judged."
        )
    if life.stop == "collapse":
        yield Code.COLLAPSE(
            f"At a length of {life.lengths[-1]:.3g} mm the wall beside the flaw, or the whole part, cannot carry the "
            "load. The flaw then gets through the wall, if no more."
        )
    if not all(material.flow_stress for material in case.materials):
        yield Code.COLLAPSE_UNCHECKED("Collapse is not checked, as a material has no yield_strength.")


def _outside_range(track: Flaws) -> Iterator[str]:
    wall, a, c, surface = track.wall, track.length, track.half_length, ~track.embedded
    name, ended = table_name(wall, far=bool(track.opens_far.any())), ~track.endless
    thick = name != "plate" and wall_over_radius(wall) > 1.02 * thickest(name)
    for what, outside in {
        f"deeper than {CHECKED_DEPTH:g} of the wall": surface & (a > 1.01 * CHECKED_DEPTH * wall.gauge),
        "deeper than its whole length": ended & (a > 2 * c),
        "longer than half of the part": ended & (c > wall.width / (2 if wall.corner else 4)),
        "in a thicker wall than was solved, for its radius": surface
        & thick
        & (a > 0.1 * min(radius for radius in (*wall.radii, math.inf) if radius)),
    }.items():
        if outside.any():
            yield f"From {a[outside][0]:.3g} mm the flaw is {what}, where its K has not been checked."


def _arrest(outcome: FlawOutcome, cycle: KCycle) -> Iterator[Caveat]:
    if outcome.life.stop == "arrest":
        model, last = outcome.model, outcome.track[-1:]

        def passes(load: float) -> bool:
            cycles = model.loading.cycles(last, weights(last, model.loading.edges), np.array([load]))
            return bool(model.kind_rates(last, cycles, np.ones(1)).sum(axis=0).max() >= ENDLESS_RATE)

        yield k_arrest(outcome.life.lengths[-1], [_at_points(cycle, slice(-3, None))], passes)


def _crack_yielding(case: FlawCase, outcome: FlawOutcome, tips: TipCycles) -> Iterator[Caveat]:
    """Where yielding has taken the whole wake, only the ligament must be large against the plastic zone."""
    track, wall = outcome.track, case.wall
    ligament = np.min(
        np.where(track.moving[:, :2], np.column_stack([wall.thickness - track.far, track.near]), wall.thickness), axis=1
    )
    solved = tips.yielding[..., 1].max(axis=0).reshape(-1, 3).max(axis=1) > GENERAL_YIELDING
    room = np.where(solved, ligament, np.minimum(ligament, np.minimum(track.length, track.half_length)))
    yield from yielding_warning(
        case, outcome.life.lengths, tips.elastic.k_max.max(axis=0).reshape(-1, 3).max(axis=1).clip(0), room
    )


def _at_points(cycle: KCycle, chosen: Any) -> KCycle:
    return KCycle(*(column[..., chosen] for column in np.broadcast_arrays(*vars(cycle).values())))
