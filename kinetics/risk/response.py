"""Lives of many sampled parts from those of a grid of parts, where each life costs a whole growth."""

import math
from collections.abc import Callable
from itertools import product

import numpy as np

from striation.kinetics.risk.grid import factor_nodes, neighbours
from striation.materials.elasticity import Floats

MOST_NODES = 350
MOST_ALONG_ONE = 41
EXACT_SHARE = 0.015  # of the samples: the shortest lives are all grown
MOST_EXACT = 400


def sampled_lives(samples: Floats, lives_of: Callable[[Floats], Floats]) -> Floats:
    """`samples` and the argument of `lives_of` are (quantity, part). A life is infinite for an arrest.

    Between finite nodes the logarithm of the life is linear in those of the quantities. Beside an arrest a part counts
    as growing, and beside a failure at once its life is linear, and so falls to zero there.
    """
    varied = np.flatnonzero(np.ptp(samples, axis=1) > 0)
    if samples.shape[1] <= MOST_NODES:
        return lives_of(samples)
    count = min(MOST_ALONG_ONE, int(MOST_NODES ** (1 / max(len(varied), 1))))
    axes = [factor_nodes(row, count - 1) for row in samples]
    nodes = np.array(np.meshgrid(*axes, indexing="ij"))
    grid = lives_of(nodes.reshape(len(samples), -1)).reshape(nodes.shape[1:])
    logs, straight, finite, fallen = np.zeros((4, samples.shape[1]))
    for corner in product(*(neighbours(axis, row) for axis, row in zip(axes, samples, strict=True))):
        life = grid[tuple(index for index, _ in corner)]
        weight, life = np.prod([own for _, own in corner], axis=0) * np.isfinite(life), np.nan_to_num(life, posinf=1)
        logs, straight = logs + weight * np.log(np.maximum(life, 1e-30)), straight + weight * life
        finite, fallen = finite + weight, fallen + weight * (life == 0)
    share = np.maximum(finite, 1e-300)
    lives = np.where(finite > 0, np.where(fallen > 0, straight / share, np.exp(logs / share)), np.inf)
    doubtful = np.flatnonzero((fallen > 0) & (fallen < finite))
    shortest = np.argsort(np.where(lives > 0, lives, np.inf))[: math.ceil(EXACT_SHARE * len(lives))]
    again = np.array(list(dict.fromkeys([*shortest, *doubtful[np.argsort(lives[doubtful])]]))[:MOST_EXACT])
    lives[again] = lives_of(samples[:, again])
    return lives
