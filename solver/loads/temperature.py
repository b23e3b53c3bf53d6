"""Temperatures over a section at a series of instants."""

from dataclasses import dataclass, replace

import numpy as np

from striation.solver.tensors import Floats, Indices

_CHUNK = 400  # points located at once


@dataclass(frozen=True, eq=False)
class TemperatureField:
    points: Floats
    values: Floats
    """(instant, point)"""
    triangles: Indices | None = None
    """Of three nodes, or six with those on sides 01, 12 and 02. With none, the field is a profile along x."""

    def resampled(self, own_times: Floats, times: Floats) -> "TemperatureField":
        hats = np.array([np.interp(times, own_times, row) for row in np.eye(len(own_times))])
        return self.mixed(hats.T)

    @classmethod
    def uniform(cls, temperature: float, instants: int) -> "TemperatureField":
        return cls(np.zeros((1, 2)), np.full((instants, 1), temperature))

    def mixed(self, weights: Floats) -> "TemperatureField":
        """New instants, each a weighted sum of the old."""
        return replace(self, values=weights @ self.values)

    def at(self, points: Floats) -> Floats:
        """(instant, point). Just outside the triangles, the nearest one serves."""
        if self.triangles is None:
            return np.array([np.interp(points[:, 0], self.points[:, 0], row) for row in self.values])
        chunks = [
            _locate(self.points[self.triangles[:, :3]], points[i : i + _CHUNK, :2])
            for i in range(0, len(points), _CHUNK)
        ]
        cells, weights = (np.concatenate(parts) for parts in zip(*chunks, strict=True))
        if self.triangles.shape[1] == 6:
            weights = np.hstack([weights * (2 * weights - 1), 4 * weights[:, [0, 1, 0]] * weights[:, [1, 2, 2]]])
        return np.asarray(np.einsum("tpn,pn->tp", self.values[:, self.triangles[cells]], weights))


@dataclass(frozen=True, eq=False)
class SplicedField:
    """Instants taken from fields that need not share their points."""

    parts: tuple["TemperatureField | SplicedField", ...]
    weights: Floats
    """(instant, instant of the parts in a row)"""

    def mixed(self, weights: Floats) -> "SplicedField":
        return replace(self, weights=weights @ self.weights)

    def at(self, points: Floats) -> Floats:
        return np.asarray(self.weights @ np.vstack([part.at(points) for part in self.parts]))


def _locate(corners: Floats, points: Floats) -> tuple[Indices, Floats]:
    """Each point's triangle and its area coordinates there."""
    inverse = np.linalg.inv(np.concatenate([corners, np.ones_like(corners[..., :1])], axis=-1))
    homogeneous = np.column_stack([points, np.ones(len(points))])
    # Dividing by the gradient's length turns an area coordinate into the distance from a side.
    to_distance = inverse / np.linalg.norm(inverse[:, :2], axis=1, keepdims=True)
    depth = np.minimum.reduce([homogeneous @ to_distance[..., side].T for side in range(3)])
    cells = depth.argmax(axis=1)
    weights = np.maximum(np.einsum("pd,pdn->pn", homogeneous, inverse[cells]), -0.1)
    return cells, weights / weights.sum(axis=1, keepdims=True)
