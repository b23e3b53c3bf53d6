"""The lives of many Monte Carlo samples, from a response surface through those of a grid of parts."""

import math
from collections.abc import Callable
from itertools import product

import numpy as np

from striation.materials.elasticity import Floats
from striation.materials.interpolation import quadratic_stencil

MOST_NODES = 520
MOST_ALONG_ONE = 41
EXACT_SHARE = 0.015  # of the samples: the shortest lives are all grown
MOST_EXACT = 400
MOST_BEND = 0.25  # of the logarithm of a life, between a parabola and a straight line, for the parabola to be trusted
AT_ONCE = 100_000


def sampled_lives(
    samples: Floats, lives_of: Callable[[Floats], Floats], known_lives: Callable[[Floats], Floats]
) -> Floats:
    """Return the life of each sample, which is infinite for an arrest.

    `samples` and the arguments of both functions are (quantity, part). `lives_of` grows parts in full. `known_lives`
    only looks at their start: it gives 0 for one that fails at once, infinity for one that does not grow, else NaN.

    The logarithm of the life is interpolated in those of the quantities. Beside an arrest the growing nodes alone
    count, and beside a failure at once the life itself is linear, which both err toward a shorter life.
    """
    if samples.shape[1] <= MOST_NODES:
        return lives_of(samples)
    varied = max(int(np.count_nonzero(np.ptp(samples, axis=1))), 1)
    count = min(MOST_ALONG_ONE, int(MOST_NODES ** (1 / varied)))
    axes = [np.unique(np.geomspace(row.min(), row.max(), count)) if np.ptp(row) else row[:1] for row in samples]
    nodes = np.array(np.meshgrid(*axes, indexing="ij"))
    grid = lives_of(nodes.reshape(len(samples), -1)).reshape(nodes.shape[1:])
    parts = np.array_split(samples, math.ceil(samples.shape[1] / AT_ONCE), axis=1)
    lives, rough = np.hstack([_interpolated(axes, grid, part) for part in parts])
    doubtful = np.flatnonzero(rough)
    if len(doubtful):
        known = known_lives(samples[:, doubtful])
        lives[doubtful], doubtful = np.where(np.isnan(known), lives[doubtful], known), doubtful[np.isnan(known)]
    shortest = np.argsort(np.where(lives > 0, lives, np.inf))[: math.ceil(EXACT_SHARE * len(lives))]
    again = np.array(list(dict.fromkeys([*shortest, *doubtful[np.argsort(lives[doubtful])]]))[:MOST_EXACT])
    lives[again] = lives_of(samples[:, again])
    return np.asarray(lives)


def _interpolated(axes: list[Floats], grid: Floats, samples: Floats) -> Floats:
    """Return two rows: each sample's life, and whether it lies between parts that end in different ways."""
    axes, samples = [np.log(axis + 1e-300) for axis in axes], np.log(samples + 1e-300)  # a part may have no crack
    stencils = [quadratic_stencil(axis, row) for axis, row in zip(axes, samples, strict=True)]
    hats = []
    for axis, row, stencil in zip(axes, samples, stencils, strict=True):
        way = np.interp(row, axis, np.arange(len(axis))) - stencil.nodes[:, 0]
        hats.append(np.column_stack([1 - way, way, 0 * way]))
    logs, curved, straight, growing, failed, irregular = np.zeros((6, samples.shape[1]))
    for corner in product(*(range(min(len(axis), 3)) for axis in axes)):
        life = grid[tuple(stencil.nodes[:, at] for stencil, at in zip(stencils, corner, strict=True))]
        ends, life = np.isfinite(life), np.nan_to_num(life, posinf=1)
        weight, log = (
            ends * np.prod([hat[:, at] for hat, at in zip(hats, corner, strict=True)], 0),
            np.log(life + 1e-30),
        )
        curved += log * np.prod([stencil.weights[:, at] for stencil, at in zip(stencils, corner, strict=True)], axis=0)
        logs, straight, growing = logs + weight * log, straight + weight * life, growing + weight
        failed, irregular = failed + weight * (life == 0), irregular + (~ends | (life == 0))
    share = np.maximum(growing, 1e-300)
    logs = np.where((irregular == 0) & (np.abs(curved - logs) < MOST_BEND), curved, logs / share)
    lives = np.where(growing > 0, np.where(failed > 0, straight / share, np.exp(logs)), np.inf)
    return np.array([lives, ((failed > 0) & (failed < growing)) | ((growing > 0) & (growing < 1 - 1e-9))])
