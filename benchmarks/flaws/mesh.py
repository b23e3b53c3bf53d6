"""Nine-node quadrilaterals on half of the crack's plane, drawn flat: a cylinder's mesh is a mapping of a plate's.

Rings of elements follow the front and shrink toward it. Inside they are confocal ellipses. Outside they are strung on
the front's normals, which end on a box as deep as the wall. A strip of columns continues the box to the far end.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from striation.benchmarks.flaws.flaw import Flaw, Floats, Indices

TIP_SIZE = 5e-4
"""The size of the elements at the front, over the crack's local size."""
GROWTH = 3.0
"""The ratio of element sizes from one ring to the next."""
FRONT_ELEMENTS = 14
WIDEST_ARC = math.pi / 12
FAR = 20
"""The half-width, in half-lengths or walls, whichever is greater."""


@dataclass(frozen=True)
class Mesh:
    depth: Floats
    along: Floats
    cells: Indices
    """The nine nodes of each cell, shaped (cell, 9)."""
    rays: Indices
    """(ring, ray): the crack's nodes, from its middle to its front and from the surface to the deepest point."""
    angles: Floats
    """The ellipse's parametric angle at each ray."""
    mirrored: Indices
    """The nodes on planes of symmetry."""


def mesh_of(flaw: Flaw, refinement: float = 1) -> Mesh:
    return _endless(flaw, refinement) if flaw.endless else _elliptical(flaw, refinement)


def _with_middles(corners: Floats) -> Floats:
    nodes = np.repeat(corners, 2, axis=0)
    return (nodes[:-1] + nodes[1:]) / 2


def _graded(first: Floats, last: Floats, refinement: float) -> Floats:
    """(node, ray): distances from the front. The last element is halved, or it would span most of the wall."""
    count = math.ceil(refinement * np.log(last / first).max() / math.log(GROWTH))
    corners = np.geomspace(first, last, count + 1)
    return _with_middles(np.vstack([0 * first, corners[:-1], corners[-2:].mean(axis=0), last]))


def _cells(grid: Indices) -> Indices:
    return np.lib.stride_tricks.sliding_window_view(grid, (3, 3))[::2, ::2].reshape(-1, 9)


def _inside(refinement: float) -> Floats:
    """(ring, 1): from 0 in the crack's middle to 1 at its front."""
    return 1 - _graded(np.array([TIP_SIZE / refinement]), np.ones(1), refinement)[::-1]


def _endless(flaw: Flaw, refinement: float) -> Mesh:
    """One column between two planes of symmetry is in plane strain. A ring crack takes the half circumference."""
    a = flaw.depth_over_wall
    inside = a * _inside(refinement)
    outside = a + _graded(np.array([a * TIP_SIZE / refinement]), np.array([1 - a]), refinement)[1:]
    stations = np.linspace(0, a, 3)
    if flaw.circumferential:
        stations = np.linspace(0, math.pi * flaw.surface_radius, 2 * round(refinement * math.pi / WIDEST_ARC) + 1)
    depth, along = np.broadcast_arrays(np.vstack([inside, outside]), stations)
    grid = np.arange(depth.size).reshape(depth.shape)
    angles = np.full(len(stations), math.pi / 2)
    return Mesh(depth.ravel(), along.ravel(), _cells(grid), grid[: len(inside)], angles, grid[:, [0, -1]].ravel())


def _normals(flaw: Flaw, angles: Floats, box: float) -> tuple[Floats, Floats, Floats]:
    """Points of the front, its unit normals, and their lengths to the box's back and side. Each is (2, ray)."""
    a, c = flaw.depth_over_wall, flaw.half_length
    front = np.array([a * np.sin(angles), c * np.cos(angles)])
    normals = front / np.array([[a], [c]]) ** 2
    normals /= np.hypot(*normals)
    return front, normals, (np.array([[1], [box]]) - front) / np.maximum(normals, 1e-30)


def _ray_angles(flaw: Flaw, box: float, refinement: float) -> tuple[Floats, int]:
    """Spaced by progress along the front, its turning and progress round the box; and which ray meets the corner."""
    corner = brentq(lambda angle: np.subtract(*_normals(flaw, np.array([angle]), box)[2])[0], 0, math.pi / 2)
    angles = np.linspace(0, math.pi / 2, 4001)
    front, normals, lengths = _normals(flaw, angles, box)
    ends = front + normals * lengths.min(axis=0)
    progress = (angles + np.arctan2(*normals)) / (math.pi / 2) + (ends[0] + box - ends[1]) / (1 + box) / 2
    progress /= progress[-1]
    at_corner, count = float(np.interp(corner, angles, progress)), round(FRONT_ELEMENTS * refinement)
    on_side = min(max(round(at_corner * count), 2), count - 2)
    levels = np.interp(np.arange(2 * count + 1), [0, 2 * on_side, 2 * count], [0, at_corner, 1])
    return np.interp(levels, progress, angles), 2 * on_side


def _columns(flaw: Flaw, box: float, refinement: float) -> Floats:
    """The strip's nodes along the surface, beyond the box."""
    end, widest = FAR * refinement * max(flaw.half_length, 1), math.inf
    if flaw.circumferential:
        end, widest = math.pi * flaw.surface_radius, WIDEST_ARC * flaw.surface_radius / refinement
    elif flaw.axial:
        end += 4 * refinement * flaw.wall_over_outer_radius**-1.5  # a thin tube's ovalling dies away this slowly
    corners = [box]
    while corners[-1] < end:
        corners.append(corners[-1] + min(0.8 * (corners[-1] - flaw.half_length) / refinement, widest))
    return _with_middles(np.interp(corners, [box, corners[-1]], [box, end]))[1:]


def _elliptical(flaw: Flaw, refinement: float) -> Mesh:
    a, c = flaw.depth_over_wall, flaw.half_length
    box = c + (min(1, flaw.surface_radius / 2) if flaw.circumferential else 1)
    angles, corner_ray = _ray_angles(flaw, box, refinement)
    front, normals, lengths = _normals(flaw, angles, box)

    minor = min(a, c)
    shrinkage = minor**2 * (1 - _inside(refinement) ** 2)
    inside = np.array([np.sqrt(a**2 - shrinkage) * np.sin(angles), np.sqrt(c**2 - shrinkage) * np.cos(angles)])
    distances = _graded(np.hypot(*(front - inside[:, -3])), lengths.min(axis=0), refinement)[1:]
    rings = np.concatenate([inside, front[:, None] + normals[:, None] * distances], axis=1)
    strip = np.array(np.broadcast_arrays(rings[0, -1, : corner_ray + 1], _columns(flaw, box, refinement)[:, None]))

    ring_grid = np.arange(rings[0].size).reshape(rings[0].shape)
    strip_grid = ring_grid.size + np.arange(strip[0].size).reshape(strip[0].shape)
    depth, along = np.hstack([rings.reshape(2, -1), strip.reshape(2, -1)])
    if a == c:  # a circle's innermost ring is one point
        merged = len(angles) - 1
        ring_grid, strip_grid = np.maximum(ring_grid - merged, 0), strip_grid - merged
        depth, along = depth[merged:], along[merged:]
    cells = np.vstack([_cells(ring_grid), _cells(np.vstack([ring_grid[-1, : corner_ray + 1], strip_grid]))])
    mirrored = np.flatnonzero((along < 1e-9) | (flaw.circumferential & (along > along.max() - 1e-9)))
    return Mesh(depth, along, cells, ring_grid[: inside.shape[1]], angles, mirrored)
