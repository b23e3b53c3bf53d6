"""A drawing's spline as a function, in the coordinates of its block."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.interpolate import BSpline, CubicSpline

from striation.meshing.sections.outline import Floats


def spline_function(entity: Any) -> tuple[Callable[[Floats], Floats], Floats]:
    """Return the spline as a function, and its distinct knots. Raises ValueError if its numbers make no curve."""
    return _from_control_points(entity) if len(entity.control_points) else _through_fit_points(entity)


def _from_control_points(entity: Any) -> tuple[Callable[[Floats], Floats], Floats]:
    poles, knots, degree = (
        np.array([tuple(pole) for pole in entity.control_points]),
        np.array(entity.knots),
        entity.dxf.degree,
    )
    weights = np.array(entity.weights) if len(entity.weights) else np.ones(len(poles))
    if degree < 1 or len(knots) != len(poles) + degree + 1 or len(weights) != len(poles) or not weights.min() > 0:
        raise ValueError
    homogeneous = BSpline(knots, np.column_stack([poles * weights[:, None], weights]), degree)
    spans = np.unique(knots[degree:-degree])

    def at(parameters: Floats) -> Floats:
        values = homogeneous(parameters)
        return np.asarray(values[:, :3] / values[:, 3:])

    jumps = at(spans[1:-1]) - at(np.nextafter(spans[1:-1], -np.inf))
    if np.any(np.abs(jumps) > 1e-6 * np.ptp(poles, axis=0).max()):
        raise ValueError
    return at, spans


def _through_fit_points(entity: Any) -> tuple[Callable[[Floats], Floats], Floats]:
    """Interpolate fit points as AutoCAD does, by a cubic in chord length. The file itself leaves the curve open."""
    points = np.array([tuple(point) for point in entity.fit_points]).reshape(-1, 3)
    if len(points) < 2:
        raise ValueError
    if entity.closed:
        points = np.vstack([points, points[:1]])
    points = points[np.append(np.linalg.norm(np.diff(points, axis=0), axis=1) > 1e-12, True)]
    spans = np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))
    tangents = [entity.dxf.get(key) for key in ("start_tangent", "end_tangent")]
    ends = [(1, np.array(tangent.normalize().xyz)) if tangent else (2, np.zeros(3)) for tangent in tangents]
    return CubicSpline(spans, points, bc_type="periodic" if entity.closed and not any(tangents) else ends), spans
