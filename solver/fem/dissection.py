"""The analysis of the sparse pattern: nested dissection of the cells into a tree of dense fronts.

Fronts are numbered as in a heap: 1 is the whole mesh, and 2f and 2f + 1 are the halves of f. An unknown is
eliminated in the smallest front that holds all its cells.
"""

import math
from typing import NamedTuple

import numpy as np

from striation.solver.tensors import Floats, Indices

LEAF_UNKNOWNS = 80  # An unknown counts once for each cell that has it.


class Fronts(NamedTuple):
    """Front f holds `unknowns[start[f]:start[f + 1]]`, of which it eliminates the first `pivots[f]`."""

    start: Indices
    unknowns: Indices
    pivots: Indices
    place_in_parent: Indices
    """For each entry of `unknowns` that its front passes on."""
    cell_start: Indices
    cells: Indices
    """Leaf f holds `cells[cell_start[f]:cell_start[f + 1]]`."""
    place_in_leaf: Indices
    """(cell, local unknown)"""
    panel_start: Indices
    remainder_start: Indices


def dissect(points: Floats, cells: Indices, cell_unknowns: Indices, per_node: int | None = None) -> Fronts:
    """Order the unknowns for elimination. Unless `per_node` says otherwise, a node has one for each coordinate."""
    depth = max(0, round(math.log2(cell_unknowns.size / LEAF_UNKNOWNS)))
    leaf, node_owner = _bisect(_cut_orders(points, cells), cells, depth)
    owner = np.repeat(node_owner, per_node or points.shape[1])
    count, front_count = len(owner), 2 ** (depth + 1)
    order = np.argsort(-owner, kind="stable")
    rank = np.argsort(order)

    # A key is front · count + rank, so sorting groups the fronts and puts each one's pivots first.
    keys, leaf_entry = np.unique(leaf[:, None] * count + rank[cell_unknowns], return_inverse=True)
    levels = [keys]
    for _ in range(depth):
        front, position = np.divmod(levels[-1], count)
        levels.append(np.unique((front // 2 * count + position)[owner[order[position]] != front]))
    all_keys = np.concatenate(levels[::-1])
    front, position = np.divmod(all_keys, count)
    start = np.searchsorted(front, np.arange(front_count + 1))
    leaf_entry = leaf_entry.reshape(cell_unknowns.shape) + len(all_keys) - len(keys)
    pivots, sizes = np.bincount(owner, minlength=front_count), np.diff(start)
    by_leaf = np.argsort(leaf, kind="stable")
    return Fronts(
        start=start,
        unknowns=order[position],
        pivots=pivots,
        place_in_parent=np.searchsorted(all_keys, front // 2 * count + position) - start[front // 2],
        cell_start=np.searchsorted(leaf[by_leaf], np.arange(front_count + 1)),
        cells=by_leaf,
        place_in_leaf=leaf_entry - start[leaf][:, None],
        panel_start=np.r_[0, np.cumsum(pivots * sizes)],
        remainder_start=np.r_[0, np.cumsum((sizes - pivots) ** 2)],
    )


def _cut_orders(points: Floats, cells: Indices) -> list[Indices]:
    """Orders in which a group of cells may be cut in two: along each axis, and around the finest cells."""
    centres = points[cells].mean(axis=1)
    size = np.ptp(points[cells][..., :2], axis=1).max(axis=1)
    x, y = (centres[:, :2] - np.average(centres[:, :2], axis=0, weights=(size.min() / size) ** 4)).T
    keys = [*centres.T, np.hypot(x, y), np.arctan2(y, x), x + y, x - y]
    # Rounding makes a row of cells tie, so that a cut through it has one step and not many.
    return [np.lexsort((*centres.T.round(9), key.round(9))) for key in keys]


def _bisect(orders: list[Indices], cells: Indices, depth: int) -> tuple[Indices, Indices]:
    """Halve every group `depth` times by whichever order cuts fewest nodes. Return cells' and nodes' fronts."""
    group = np.ones(len(cells), dtype=np.int64)
    owner = np.zeros(cells.max() + 1, dtype=np.int64)
    node_group, valence = owner.copy(), np.bincount(cells.ravel())

    def cut_nodes(upper: Indices) -> Indices:
        upper_cells = np.bincount(cells[upper == 1].ravel(), minlength=len(owner))
        return np.flatnonzero((upper_cells > 0) & (upper_cells < valence) & (owner == 0))

    for level in range(depth):
        node_group[cells] = group[:, None]
        sizes = np.bincount(group)
        in_upper_half = np.arange(len(cells)) >= np.repeat(np.cumsum(sizes) - sizes // 2, sizes)
        sides = np.empty((len(orders), len(cells)), dtype=np.int64)
        for side, order in zip(sides, orders, strict=True):
            side[order[np.argsort(group[order], kind="stable")]] = in_upper_half
        costs = [np.bincount(node_group[cut_nodes(side)], minlength=2 ** (level + 1)) for side in sides]
        chosen = sides[np.argmin(costs, axis=0)[group], np.arange(len(cells))]
        separator = cut_nodes(chosen)
        owner[separator] = node_group[separator]
        group = 2 * group + chosen
    node_group[cells] = group[:, None]
    return group, np.where(owner == 0, node_group, owner)
