"""The interpolation that strain, life and rate tables share."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from striation.materials.elasticity import Floats


class Stencil(NamedTuple):
    """For each point: the two nodes around it, the nearest other node, and their three weights."""

    nodes: NDArray[np.int64]
    weights: Floats
    inside: NDArray[np.bool_]


def quadratic_stencil(nodes: Floats, points: Floats) -> Stencil:
    """Return weights for parabolic interpolation between rising nodes, and linear extrapolation beyond them."""
    last = len(nodes) - 1
    left = np.clip(np.searchsorted(nodes, points, side="right") - 1, 0, max(last - 1, 0))
    right = np.minimum(left + 1, last)
    padded = np.r_[-np.inf, nodes, np.inf]
    before_is_nearer = points - padded[left] <= padded[right + 2] - points
    third = np.clip(np.where(before_is_nearer, left - 1, right + 1), 0, last)
    inside = (points >= nodes[0]) & (points <= nodes[-1])

    a, b, c = nodes[left], nodes[right], nodes[third]
    weights = np.zeros((len(points), 3))
    if last >= 1:
        weights[:, 1] = (points - a) / (b - a)
    if last >= 2:
        weights[:, 2] = inside * (points - a) * (points - b) / ((c - a) * (c - b))
        weights[:, 1] -= weights[:, 2] * (c - a) / (b - a)
    weights[:, 0] = 1 - weights[:, 1] - weights[:, 2]
    return Stencil(np.column_stack([left, right, third]), weights, inside)


def interpolate(nodes: Floats, values: Floats, points: Floats) -> Floats:
    """Interpolate along the last axis. Between two nodes the result cannot overshoot their values."""
    stencil = quadratic_stencil(nodes, points)
    used = values[..., stencil.nodes]
    result = np.sum(used * stencil.weights, axis=-1)
    bounded = np.clip(result, used[..., :2].min(axis=-1), used[..., :2].max(axis=-1))
    return np.asarray(np.where(stencil.inside, bounded, result))


def polyline(nodes: Floats, values: Floats, points: Floats) -> Floats:
    """Interpolate linearly through two or more rising nodes, and extrapolate the end pieces."""
    piece = np.clip(np.searchsorted(nodes, points) - 1, 0, len(nodes) - 2)
    return np.asarray(values[piece] + (points - nodes[piece]) * (np.diff(values) / np.diff(nodes))[piece])


def straight(nodes: Floats, values: Floats, points: Floats) -> Floats:
    """Interpolate linearly along the last axis, holding the end values beyond the nodes."""
    return np.asarray(values @ np.array([np.interp(points, nodes, hat) for hat in np.eye(len(nodes))]))


def monotone_cubic(nodes: Floats, values: Floats, points: Floats) -> Floats:
    """Cubic pieces along the last axis that stay between their nodes' values, held beyond the ends.

    The slopes are those of local parabolas, cut back by Hyman's rule. scipy.interpolate would add 0.2 s to every run.
    """
    if len(nodes) < 3:
        return straight(nodes, values, points)
    chords = np.diff(values) / np.diff(nodes)
    before, after = np.concatenate([chords[..., :1], chords], -1), np.concatenate([chords, chords[..., -1:]], -1)
    limit = 3 * np.sign(after) * np.minimum(np.abs(before), np.abs(after)) * (before * after > 0)
    slopes = np.clip(np.gradient(values, nodes, axis=-1, edge_order=2), np.minimum(limit, 0), np.maximum(limit, 0))
    left = np.clip(np.searchsorted(nodes, points) - 1, 0, len(nodes) - 2)
    width, chord = np.diff(nodes)[left], chords[..., left]
    t = np.clip((points - nodes[left]) / width, 0, 1)
    bulge = (1 - t) * (slopes[..., left] - chord) - t * (slopes[..., left + 1] - chord)
    return np.asarray(values[..., left] + width * t * (chord + (1 - t) * bulge))
