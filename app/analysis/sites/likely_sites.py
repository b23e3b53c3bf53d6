"""The initiation sites at which a crack may have its shortest life. A rough K picks them; each is then run in full."""

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from striation.analysis.sites.stresses import cycles_of, stresses_at
from striation.analysis.solving.plans.plan import LoadedPlan
from striation.analysis.solving.plans.plans import Plans
from striation.analysis.solving.workers import Workers
from striation.case.case import UnplacedCase
from striation.kinetics.damage.surface import SurfaceCycles, severest_sites
from striation.materials.elasticity import Floats
from striation.materials.growth.law import KCycle
from striation.materials.growth.power_laws import any_law
from striation.solver.cracks.surface import Surface

SIZES, DEPTH_POINTS, NEIGHBOURS = 3, 8, 7
K_MARGIN = 1.3  # so that the rough K hides no growth under a threshold
CLOSE_LIFE, MOST_CLOSE = 2.0, 3  # on the stepped rotor the estimate misjudges a ratio of lives by 1.4 times
NEAR_FRACTURE = 2.0  # toughness over K
NEAR_COLLAPSE = 1.5  # flow stress over net stress
END_REACH = 10  # final lengths, within which an end may raise K
TWINS = 0.05  # sites that differ less by every measure are mirror images, or neighbours
DEEPEST = 0.9  # of the wall


def likely_sites(
    case: UnplacedCase, plans: list[LoadedPlan], workers: Workers, surface: Surface, severity: Floats, apart: float
) -> list[int]:
    """Pick the points of the surface that are worth a run.

    They are the first to crack, if the part has no crack; that of the fastest growth and its close rivals; the nearest
    to fracture and to collapse; and the worst one over each material.
    """
    sizes = np.geomspace(min(case.first_crack, case.path.final), case.path.final, SIZES)
    loadings = [plans, *(Plans(case.under(regime), workers).loaded for regime in case.once)]
    highest = [
        _opening(case, loading, workers, surface, surface.points[:, None]).high.max(axis=0) for loading in loadings
    ]
    tips = surface.points[:, None] + sizes[:, None] * surface.inward[:, None]
    everywhere = case.section.materials_at(tips.reshape(-1, 2)).reshape(-1, SIZES)
    kinds, clearance = np.unique(everywhere, axis=0, return_inverse=True)[1].ravel(), _clearance(case, surface.points)
    sites = _peaks(surface.points, kinds, [severity, *highest, *([clearance] if clearance.any() else [])])
    sites = sites[np.argsort(-severity[sites], kind="stable")]
    peaks = Surface(surface.points[sites], surface.tangents[sites])
    materials, kinds, clearance = everywhere[sites].ravel(), kinds[sites], clearance[sites]

    service, *once = (_rough_k(case, loading, workers, peaks, sizes) for loading in loadings)
    ratios = np.max([_toughness_ratios(case, k, materials) for k in (service, *once)], axis=0)[[0, -1]]
    lives = [_lives(_rates(case, service, materials, sizes), sizes), _lives(service.cubed_ranges, sizes)]
    forming = [] if case.path.initial else [1 / severity[sites].clip(1e-100)]
    standing = np.min([_collapse_reserve(case, loading, workers, peaks) for loading in loadings], axis=0)
    marks = np.column_stack([*lives, *(1 / ratios.clip(1e-100)), standing, *forming])  # lower is worse
    marks[_needlessly_near_an_end(case, marks, kinds, clearance)] = np.inf
    by_law, plain, *reserves = marks.T[:4]

    close = severest_sites(peaks.points, -by_law, apart, MOST_CLOSE)
    picked = [
        *([] if case.path.initial else [int(marks[:, -1].argmin())]),
        *(at for at in close if by_law[at] <= CLOSE_LIFE * by_law.min()),
        int(plain.argmin()),
        *([int(marks[:, 4].argmin())] if standing.min() < NEAR_COLLAPSE else []),
        *(int(reserve.argmin()) for reserve in reserves if reserve.min() < NEAR_FRACTURE or once or case.assessment),
        *(
            int(np.where((materials.reshape(-1, SIZES) == number).any(axis=1), plain, np.inf).argmin())
            for number in set(materials)
        ),
    ]
    kept: list[int] = []
    for at in picked:
        alike = np.isclose(marks[kept], marks[at], rtol=TWINS, atol=0).all(axis=1)
        beside = np.linalg.norm(peaks.points[kept] - peaks.points[at], axis=1) < sizes[0]
        if not np.any((alike | beside) & (kinds[kept] == kinds[at])):
            kept.append(at)
    return [int(sites[at]) for at in kept]


def _clearance(case: UnplacedCase, points: Floats) -> Floats:
    """Measure each point's distance from the nearest convex corner. A corner flaw belongs there, so it gets zeros."""
    if case.shape == "corner" or not (corners := case.section.sharp_corners(inner=False)):
        return np.zeros(len(points))
    return np.asarray(KDTree(corners).query(points)[0])


def _needlessly_near_an_end(
    case: UnplacedCase, marks: Floats, kinds: NDArray[np.int64], clearance: Floats
) -> NDArray[np.bool_]:
    """Mark the sites for which one further from the corners is as bad. Most ends are only where a drawing stops."""
    as_bad = np.all(marks[None] <= (1 + 2 * TWINS) * marks[:, None], axis=-1) & (kinds == kinds[:, None])
    near = clearance < END_REACH * case.path.final
    return np.asarray(near & np.any(as_bad & (clearance > 1.2 * clearance[:, None]), axis=1))


def _peaks(points: Floats, kinds: NDArray[np.int64], measures: list[Floats]) -> NDArray[np.int64]:
    """Find every local peak of any measure, within each kind of materials, so that a scratch hides no groove."""
    near = KDTree(points).query(points, NEIGHBOURS)[1]
    foreign = kinds[near] != kinds[:, None]
    return np.flatnonzero(
        np.any([np.all(foreign | (measure[near] <= measure[:, None]), axis=1) for measure in measures], axis=0)
    )


def _opening(
    case: UnplacedCase, plans: list[LoadedPlan], workers: Workers, surface: Surface, groups: Floats
) -> SurfaceCycles:
    """Count the cycles of the mean opening stress over each group of points, given as (group, point, axis)."""
    points, component = groups.reshape(-1, 2), 2 if case.axial else 0
    inside = points, np.repeat(surface.tangents, len(points) // len(surface.points), axis=0)
    tensors = stresses_at(case, plans, workers, inside if groups.shape[1] > 1 else None)[2]
    means = [stress.reshape(len(stress), *groups.shape[:2], -1).mean(axis=2) for stress in tensors]
    opening = [mean * (np.arange(mean.shape[-1]) == component) for mean in means]
    return cycles_of(plans[0].case, plans, opening, groups.mean(axis=1), component)


def _rough_k(
    case: UnplacedCase, plans: list[LoadedPlan], workers: Workers, sites: Surface, sizes: Floats
) -> SurfaceCycles:
    """Estimate K of an edge crack of each size at each site, from the stress over its depth."""
    inward, walls = sites.inward, _walls(case, sites)
    depths = np.outer(sizes, np.cos((np.arange(DEPTH_POINTS) + 0.5) * np.pi / 2 / DEPTH_POINTS))  # as K weights them
    below = sites.points[:, None] + np.minimum(depths.ravel(), DEEPEST * walls)[..., None] * inward[:, None]
    cycles = _opening(case, plans, workers, sites, below.reshape(-1, DEPTH_POINTS, 2))
    unit_k = (1.12 * np.sqrt(np.pi * sizes / 1000) / (1 - np.minimum(sizes / walls, DEEPEST))).ravel()
    return cycles._replace(high=unit_k * cycles.high, low=unit_k * cycles.low)


def _collapse_reserve(case: UnplacedCase, plans: list[LoadedPlan], workers: Workers, sites: Surface) -> Floats:
    """Estimate the flow stress over the net stress behind the final crack at each site. Any ample one is alike."""
    walls, flow = _walls(case, sites), min(material.flow_stress or np.inf for material in case.materials)
    depths = walls * (np.arange(DEPTH_POINTS) + 0.5) / DEPTH_POINTS
    mean = _opening(case, plans, workers, sites, sites.points[:, None] + depths[..., None] * sites.inward[:, None])
    net = np.abs([mean.high, mean.low]).max(axis=(0, 1)) / (1 - np.minimum(case.path.final / walls[:, 0], DEEPEST))
    return np.asarray(np.minimum(flow / net.clip(1e-9), NEAR_COLLAPSE))


def _walls(case: UnplacedCase, sites: Surface) -> Floats:
    """Measure the wall behind each site, as a column."""
    ways = zip(sites.points, sites.inward, strict=True)
    return np.array([[case.section.way_across(tuple(point), tuple(way))] for point, way in ways])


def _rates(case: UnplacedCase, k: SurfaceCycles, materials: NDArray[np.int64], sizes: Floats) -> Floats:
    """Return the growth rate of each size at each site, under a K that is raised by a margin."""
    rates, lengths = np.zeros(k.high.shape[1]), np.resize(sizes, len(materials))
    for number, material in enumerate(case.materials):
        if (inside := materials == number).any():
            law = material.growth_laws.get(case.model.anchor or case.model.method) or any_law()
            high, low, shares, coldest, hottest = (part[:, inside] for part in k)
            stress = high / np.sqrt(np.pi * lengths[inside] / 1000)
            cycle = KCycle(high, low, lengths[inside], stress, coldest, hottest).times(K_MARGIN)
            rates[inside] = (shares * np.minimum(law.for_k_over(1 / K_MARGIN).rate(cycle), 1.0)).sum(axis=0)
    return rates


def _lives(rates: Floats, sizes: Floats) -> Floats:
    """Integrate the rates over the sizes, for numbers that are in proportion to the lives."""
    from scipy.integrate import simpson

    return np.asarray(simpson(sizes / (rates.reshape(-1, SIZES) + 1e-100)))


def _toughness_ratios(case: UnplacedCase, k: SurfaceCycles, materials: NDArray[np.int64]) -> Floats:
    """Return K over the toughness, as (size, site)."""
    toughness = np.array([material.toughness_at(k.coldest) for material in case.materials])
    at_tips = np.take_along_axis(toughness, materials[None, None], axis=0)[0]
    return np.asarray((k.high / at_tips).max(axis=0).reshape(-1, SIZES).T)
