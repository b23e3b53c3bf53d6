"""The axis of a solid of revolution, which every normal of its surface meets or is parallel to."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from striation.meshing.cad.refusals import CadError, place
from striation.meshing.sections.outline import Floats

_MOST_LEAN = 1e-4  # of a normal out of the plane through the axis, in radians
_MOST_MISS = 1e-4  # mm: by how much a normal may pass the axis besides
_PARALLEL = 1e-8
_SHARES = (np.arange(1, 12) * (5**0.5 - 1) / 2) % 1  # uneven, so that no regular pattern hides between them


class Axis(NamedTuple):
    foot: Floats
    """The point of the axis that is nearest to the origin."""
    direction: Floats
    """A unit vector along the axis, whose largest component is positive."""


class _Face(NamedTuple):
    tag: int
    area: float
    points: Floats
    normals: Floats


def find_axis(model: Any) -> Axis:
    """Find the axis of revolution. If there is none, name the smallest face that does not fit the best candidate."""
    faces = [_sampled(model, tag) for _, tag in model.getEntities(2)]
    fewest = faces
    for axis in _candidates(model, faces):
        if not (strays := [face for face in faces if not _is_revolved(face, axis)]):
            return axis
        fewest = min(fewest, strays, key=lambda some: sum(face.area for face in some))
    centre = model.occ.getCenterOfMass(2, min(fewest, key=lambda face: face.area).tag)
    raise CadError(
        f"is not a solid of revolution: the face near {place(centre)} does not go round the axis; remove bolt holes, "
        "key ways and the like, revolve a sector fully, or export a section as a face, lying in x and y"
    )


def _sampled(model: Any, tag: int) -> _Face:
    low, high = np.array(model.getParametrizationBounds(2, tag))
    parameters = (low + (high - low) * np.dstack(np.meshgrid(_SHARES, _SHARES))).ravel()
    points, normals = model.getValue(2, tag, parameters), model.getNormal(tag, parameters)
    return _Face(tag, model.occ.getMass(2, tag), points.reshape(-1, 3), normals.reshape(-1, 3))


def _is_revolved(face: _Face, axis: Axis) -> bool:
    hoop = np.cross(axis.direction, face.points - axis.foot)
    misses = np.abs(np.sum(hoop * face.normals, axis=1))
    return bool(np.all(misses <= _MOST_LEAN * np.linalg.norm(hoop, axis=1) + _MOST_MISS))


def _candidates(model: Any, faces: list[_Face]) -> Iterator[Axis]:
    """Yield possible axes. Those of round edges come first, since they are exact and ignore stray faces."""
    seen = set()
    for _, tag in sorted(model.getEntities(1), key=lambda edge: -model.occ.getMass(*edge)):
        if (axis := _axis_of_edge(model, tag)) and (key := tuple(np.concatenate(axis).round(6))) not in seen:
            seen.add(key)
            yield axis
    yield _axis_of_normals(np.vstack([face.points for face in faces]), np.vstack([face.normals for face in faces]))


def _axis_of_normals(points: Floats, normals: Floats) -> Axis:
    """Fit the axis by least squares, as the line about which the moment of every normal is zero."""
    moments = np.cross(points, normals)
    shift = np.linalg.lstsq(normals, -moments)[0]
    direction = np.linalg.svd(moments + normals @ shift, full_matrices=False).Vh[-1]
    return _axis(np.cross(direction, shift @ direction), direction)


def _axis_of_edge(model: Any, tag: int) -> Axis | None:
    """Return the axis of the circle through three points of an edge, or None if they lie on a line."""
    if model.occ.getMass(1, tag) < _MOST_MISS:
        return None
    (low,), (high,) = model.getParametrizationBounds(1, tag)
    first, *others = model.getValue(1, tag, low + (high - low) * np.array([0, 1, 2]) / 3).reshape(3, 3)
    a, b = others - first
    normal = np.cross(a, b)
    if np.linalg.norm(normal) <= 1e-6 * (b @ b):
        return None
    return _axis(first + np.cross((a @ a) * b - (b @ b) * a, normal) / (2 * normal @ normal), normal)


def _axis(point: Floats, along: Floats) -> Axis:
    direction = along / along[np.abs(along / np.linalg.norm(along)).round(6).argmax()]
    direction[np.abs(direction) < _PARALLEL] = 0
    direction /= np.linalg.norm(direction)
    return Axis(point - (point @ direction) * direction, direction)
