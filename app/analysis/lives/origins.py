"""Where a whole section with no mouth will crack."""

from dataclasses import replace

import numpy as np
from scipy.integrate import simpson

from striation.analysis.result import Origin, Origins
from striation.analysis.solving.plans.plan import LoadedPlan
from striation.analysis.solving.plans.plans import Plans
from striation.analysis.solving.tasks import SurfaceTask, map_mesh
from striation.analysis.solving.workers import Workers
from striation.case.building.build import build_case
from striation.case.case import Case, UnplacedCase
from striation.case.regimes import EndStress
from striation.errors import InputError
from striation.kinetics.cycles.passes import paired_cycles, pass_cycles
from striation.kinetics.damage.surface import SurfaceCycles, worst_places
from striation.materials.elasticity import Floats
from striation.meshing.sections.outline import Point
from striation.solver.tensors import von_mises

LISTED_PLACES = 5
TRIED_PLACES, DEPTH_POINTS, NOTABLY_SHORTER = 12, 8, 0.9
CLOSE_GROWTH = 2.0  # the estimate knows no shape: on the stepped rotor it misjudges a ratio of lives by 1.4 times
APART = 0.03  # of the part's size, between listed places
LONGEST_LIFE = 1e15


def placed(case: UnplacedCase, origins: Origins) -> Case:
    worst = origins.worst[0]
    try:
        built = build_case(case.keys, case.origin, (worst.x_mm, worst.y_mm))
    except InputError as error:
        raise InputError(
            f"{error}. The crack starts at the worst place, ({worst.x_mm:.5g}, {worst.y_mm:.5g})"
        ) from None
    finer = case.model.model_dump(include={"refinement", "increments"})
    return replace(built, model=built.model.model_copy(update=finer), scatter=case.scatter)


def surface_map(case: UnplacedCase, workers: Workers) -> Origins:
    section, plans = case.section, Plans(case, workers).loaded
    points, tangents, tensors = _stresses(case, plans, workers)
    materials = section.materials_at(points + 1e-3 * tangents[:, ::-1] * [-1, 1])
    lasting = all(own.strain_life and own.cyclic_curves for own in case.materials)

    planes, ranges, damages, severities = [False, True][: 1 + (section.state == "axisymmetric")], [], [], []
    for axial in planes:
        cycles = _cycles(case, plans, tensors, points, 2 if axial else 0)
        damage = np.zeros(len(points))
        for number, material in enumerate(case.materials if lasting else ()):
            damage[materials == number] = cycles.damage(material, materials == number)
        ranges.append(((cycles.high - cycles.low) * (cycles.shares > 0)).max(axis=0))
        damages.append(damage)
        severities.append(damage + 1e-40 * cycles.cubes)

    def origin(axial: bool, index: int) -> Origin:
        (x, y), edge = _on_outline(case, points, index)
        size, life = ranges[axial][index], _life(damages[axial][index])
        growth = growths.get(index) if axial == case.axial else None
        return Origin(x_mm=x, y_mm=y, edge=edge, axial=axial, stress_range_mpa=size, cycles=life, growth_ratio=growth)

    apart, severest = APART * float(np.ptp(points, axis=0).max()), np.argmax(severities, axis=0)
    tried = worst_places(points, severities[case.axial], apart, TRIED_PLACES if case.path.initial else 1)
    growths = {}
    if len(tried) > 1:
        lives = _growth_lives(case, plans, workers, points[tried], tangents[tried])
        first = int(lives.argmin()) if lives.min() < NOTABLY_SHORTER * lives[0] else 0
        growths = {at: float(f"{life / lives[first]:.3g}") for at, life in zip(tried, lives, strict=True)}
        tried = [tried[first], *(at for at in sorted(growths, key=growths.__getitem__) if growths[at] < CLOSE_GROWTH)]
    rivals = worst_places(points, np.max(severities, axis=0), apart, LISTED_PLACES)
    places = list(
        dict.fromkeys([*((case.axial, at) for at in tried[:3]), *((bool(severest[at]), at) for at in rivals)])
    )
    return Origins(
        worst=[origin(*own) for own in places[:LISTED_PLACES]],
        x_mm=points[:, 0].round(3).tolist(),
        y_mm=points[:, 1].round(3).tolist(),
        stress_range_mpa=np.max(ranges, axis=0).round(1).tolist(),
        cycles=list(map(_life, np.max(damages, axis=0).tolist())),
    )


def _stresses(
    case: UnplacedCase, plans: list[LoadedPlan], workers: Workers, inside: tuple[Floats, Floats] | None = None
) -> tuple[Floats, Floats, list[Floats]]:
    """The points, their tangents, and each plan's stress as (instant, point, component)."""
    instants = [plan.k_instants() for plan in plans]
    solved = workers.run([SurfaceTask(map_mesh(case), case.solids.elastic(), cycle, inside) for cycle, _ in instants])
    tensors = [
        plan.by_instant(np.tensordot(weights, own[2], 1))
        for plan, (_, weights), own in zip(plans, instants, solved, strict=True)
    ]
    return solved[0][0], solved[0][1], tensors


def _growth_lives(
    case: UnplacedCase, plans: list[LoadedPlan], workers: Workers, points: Floats, tangents: Floats
) -> Floats:
    """In proportion only. A crack that is there already feels the stress over its depth, not a scratch's peak."""
    sizes, inward = np.geomspace(case.path.initial, case.path.final, 3), tangents[:, ::-1] * [-1, 1]
    depths = np.outer(sizes, np.cos((np.arange(DEPTH_POINTS) + 0.5) * np.pi / 2 / DEPTH_POINTS))  # as K weights them
    walls = np.array([case.section.way_across(tuple(own), tuple(way)) for own, way in zip(points, inward, strict=True)])
    below = points[:, None] + np.minimum(depths.ravel(), 0.9 * walls[:, None])[..., None] * inward[:, None]
    tensors = _stresses(case, plans, workers, (below.reshape(-1, 2), np.repeat(tangents, depths.size, axis=0)))[2]
    means = [own.reshape(len(own), -1, DEPTH_POINTS, own.shape[-1]).mean(axis=2) for own in tensors]
    component = 2 if case.axial else 0
    opening = [own * (np.arange(own.shape[-1]) == component) for own in means]  # K is blind to the other stresses
    cubes = _cycles(case, plans, opening, np.repeat(points, len(sizes), axis=0), component).cubes
    return np.asarray(simpson(sizes**-0.5 / (cubes.reshape(len(points), -1) + 1e-100)))


def _cycles(
    case: Case, plans: list[LoadedPlan], tensors: list[Floats], points: Floats, component: int
) -> SurfaceCycles:
    """Of one normal stress, raised or lowered as the other components change its von Mises range."""
    parts = []
    for plan, stress in zip(plans, tensors, strict=True):
        service, resting, regime = stress[:-1], stress[-1, :, component], plan.regime
        changes = service - service[service[..., component].argmin(axis=0), np.arange(len(points))]
        changes = service if isinstance(regime, EndStress) else changes
        signed = (
            service[..., component]
            * von_mises(changes).max(axis=0)
            / np.abs(changes[..., ::2]).max(axis=(0, 2)).clip(1e-9)
        )
        if isinstance(regime, EndStress):
            ends = np.multiply.outer([regime.cycles.max_stress, regime.cycles.min_stress], signed[0])
            high, low, counts = ends.max(axis=0), ends.min(axis=0), regime.cycles.counts[:, None]
        else:
            (high, low), counts = pass_cycles(signed.T), np.ones((1, 1))
        heat = plan.largest.temperatures(points) if regime.heated else np.full((1, 1), regime.temperature)
        rows = high + resting, low + resting, plan.passes * counts, heat.min(axis=0), heat.max(axis=0)
        parts.append(np.array(np.broadcast_arrays(*rows)))
    if case.model.pair_regimes:
        largest = np.stack([part[:, 0] for part in parts], axis=1)
        up, down, shares = paired_cycles(np.array([plan.regime.passes for plan in plans]), largest[0], largest[1])
        top, bottom = (np.take_along_axis(largest, own[None], axis=1) for own in (up, down))
        pairs = [top[0], np.minimum(bottom[1], top[0]), shares, np.minimum(top, bottom)[3], np.maximum(top, bottom)[4]]
        parts = [*(part[:, 1:] for part in parts), np.array(pairs)]
    return SurfaceCycles(*np.hstack(parts))


def _on_outline(case: UnplacedCase, points: Floats, index: int) -> tuple[Point, str]:
    """With its edge's name. The last point before a corner stands for that corner, unless that is held."""
    point = points[[index]]
    side = min(case.section.sides, key=lambda side: side.distance(point)[0])
    held = [own for own in case.section.sides if own.name in case.section.clamped]
    for corner in {side.start, side.end} - {end for own in held for end in (own.start, own.end)}:
        if np.sort(distances := np.linalg.norm(points - corner, axis=1))[1] >= distances[index]:
            return corner, side.name
    x, y = side.at(side.nearest_share(tuple(point[0])))
    return (round(x, 9) + 0.0, round(y, 9) + 0.0), side.name


def _life(damage: float) -> float | None:
    return float(f"{1 / damage:.3g}") if damage * LONGEST_LIFE > 1 else None
