"""Weight functions: K at each point of a flaw from the stress in each cell of the wall, K = Σ weight·σ.

Each is fixed by two solutions, for a uniform and a linear stress, and is integrated exactly over the cells. s runs from
0 at a surface flaw's face to 1 at its deepest point. That point has Shen and Glinka's form. The others blend fixed
shapes that are nowhere negative, so that tension anywhere can only open them.
"""

import math
from functools import cache

import numpy as np

from striation.kinetics.flaws.solved_factors import notch_factors, solved_factors
from striation.kinetics.flaws.wall import Flaws, Wall
from striation.kinetics.laws.ellipses import (
    corner_factors,
    ellipse_k,
    embedded_factors,
    surface_factors,
    surface_nearness,
)
from striation.materials.elasticity import Floats
from striation.materials.growth.law import MM_PER_M

_ROOTS = np.linspace(0, 1, 201)
TIP_POWERS = np.array([0.5, 1.5, 4.0, 12.0])  # of s in s^p/√(1 − s): an endless flaw has the first, a circle the second
END_POWER = 1.4  # in (1 − s)^p/√s from the centre outward, which gives a circle's K under a quadratic stress


def weights(flaws: Flaws, edges: Floats) -> Floats:
    """(flaw, point, cell), for K in MPa·√m."""
    found = np.zeros((len(flaws.sizes), 3, len(edges) - 1))
    if (own := flaws.embedded).any():
        found[own] = _embedded(flaws[own], edges)
    if (own := flaws.opens_near).any():
        found[own] = _surface(flaws[own], edges, far=False)[:, [0, 1, 1]]
    if (own := flaws.opens_far & ~flaws.opens_near).any():
        found[own] = _surface(flaws[own], edges[-1] - edges[::-1], far=True)[:, [1, 0, 1], ::-1]
    return found


def table_name(wall: Wall, far: bool) -> str:
    """Of a flaw that is open at the near or the far face."""
    inner = (wall.radii[0] < wall.radii[1]) != (far and not wall.solid)
    return "plate" if wall.plane == "plate" else f"{wall.plane}-{'inner' if inner else 'outer'}"


def wall_over_radius(wall: Wall) -> float:
    return 0.0 if wall.plane == "plate" else wall.gauge / max(wall.radii)


def _surface(flaws: Flaws, edges: Floats, far: bool) -> Floats:
    """At the deepest point, and at the surface."""
    wall, a, c = flaws.wall, flaws.length, flaws.acting_half_length
    plate = np.array(surface_factors(a, c, wall.gauge, wall.free_width))
    if wall.corner:
        plate = np.array(corner_factors(a, np.minimum(c, wall.width), wall.gauge, wall.width))
    if flaws.endless.any():
        plate = np.where(flaws.endless, surface_factors(a, c, wall.gauge, math.inf), plate)
    solved = solved_factors(table_name(wall, far), wall_over_radius(wall)).at(a / wall.gauge, a / c)
    if wall.notch and not far:
        radius, depth = wall.notch
        plate *= 1 + (notch_factors(a / radius, a / c) - 1) / (1 + a / (2 * depth))  # a deep flaw no longer feels it
    uniform, centroid = (plate * solved[:2] * ellipse_k(a, c))[..., None], solved[2:, :, None]
    s = np.minimum(edges / a[:, None], 1)

    # ∫ (1/√u + M1 + 3√u + M3·u) du, with u = 1 − s
    whole = uniform[0] / np.sqrt(2 * a[:, None] / MM_PER_M / np.pi)
    first, second = whole - 4, whole * (1 - centroid[0]) - 28 / 15
    m1, m3, root = 4 * first - 6 * second, 12 * second - 6 * first, np.sqrt(1 - s)
    deepest = -uniform[0] / whole * root * (2 + root * (m1 + root * (2 + root * m3 / 2)))

    # ∫ (1 − s)^p/√s ds, for p = 1 and 3
    blend, root = np.clip((centroid[1] - 1 / 9) / (1 / 5 - 1 / 9), 0, 1.2), np.sqrt(s)
    surface = uniform[1] * root * (blend * (3 - s) / 2 + (1 - blend) * (35 - s * (35 - s * (21 - 5 * s))) / 16)
    return np.diff(np.stack([deepest, surface], axis=1))


def _embedded(flaws: Flaws, edges: Floats) -> Floats:
    a, c, centre = flaws.length, flaws.acting_half_length, (flaws.near + flaws.far) / 2
    width = np.where(flaws.endless, math.inf, flaws.wall.free_width)
    distances = np.array([flaws.wall.thickness - centre, centre])
    narrow = np.cos(np.pi * np.minimum(c / width, 0.4999) * np.sqrt(np.minimum(a / distances.min(axis=0), 1))) ** -0.5
    nearness = surface_nearness(a, c, distances)
    nearness = np.maximum(nearness, (1 + nearness[::-1]) / 2)  # a tip also feels the surface behind the other
    at_tips, at_ends = np.array(embedded_factors(a, c)) * ellipse_k(a, c) * narrow

    across = np.clip((edges - centre[:, None]) / a[:, None], -1, 1)
    centroids, shapes, ends = _embedded_shapes()
    place = np.interp((1 + _linear_over_uniform(a, c)) / 2, centroids, np.arange(len(centroids)))
    blend = np.maximum(1 - np.abs(place - np.arange(len(centroids))[:, None]), 0)[..., None]

    def toward(side: int) -> Floats:
        root = np.sqrt((1 - side * across) / 2)
        parts = [own * np.interp(root, _ROOTS, shape) for own, shape in zip(blend, shapes, strict=True) if own.any()]
        return np.asarray(side * sum(parts))

    sums = [toward(1), toward(-1), np.sign(across) * np.interp(np.sqrt(np.abs(across)), _ROOTS, ends) / 2]
    sizes = np.array([at_tips * nearness[0], at_tips * nearness[1], at_ends * (1 + nearness.max(axis=0)) / 2])
    return np.asarray(np.diff(np.stack(sums, axis=1)) * sizes.T[..., None])


def _linear_over_uniform(a: Floats, c: Floats) -> Floats:
    """K at a tip under σ = x/a over that under σ = 1, by Kassir and Sih."""
    from scipy.special import ellipe, ellipk

    rest = np.clip(np.minimum(a / c, c / a) ** 2, 1e-12, 1 - 1e-4)
    m, e, k = 1 - rest, ellipe(1 - rest), ellipk(1 - rest)
    return np.asarray(m * e / np.where(a <= c, (1 + m) * e - rest * k, (2 * m - 1) * e + rest * k))


@cache
def _embedded_shapes() -> tuple[Floats, Floats, Floats]:
    """The tips' centroids, and the integrals of the tips' and the ends' shapes against the root of the distance."""
    from scipy.special import betainc

    tips = 1 - betainc(0.5, TIP_POWERS[:, None] + 1, _ROOTS**2)
    return (TIP_POWERS + 1) / (TIP_POWERS + 1.5), tips, betainc(0.5, END_POWER + 1, _ROOTS**2)
