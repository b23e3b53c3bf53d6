"""What our own three-dimensional solves add to the plate's K: curvature, and the answer to a linear stress."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from striation.kinetics.laws.ellipses import surface_factors
from striation.materials.elasticity import Floats

TABLE = Path(__file__).with_name("surface-flaws.csv")
SHALLOW = 0.1  # of the wall: the least depth that was solved in a cylinder
NOTCH_LIKE = 0.8  # wall over radius; a deeper flaw at a bore is held shut more than one at an open notch is
SLENDER = 0.2  # a/c, below which Newman and Raju had few solutions, and their fit falls short of ours
_NUMBERS = ("g0_deepest", "g0_surface", "g1_deepest", "g1_surface")


@dataclass(frozen=True, eq=False)
class SolvedFactors:
    depths: Floats
    """Over the wall."""
    aspects: Floats
    values: Floats
    """(depth, aspect, 4): G0 over Newman and Raju's, then G1 over G0; each at the deepest point and at the surface."""

    def at(self, depth: Floats, aspect: Floats) -> Floats:
        """(4, flaw). They are held beyond the table."""
        rows, columns = _hats(self.depths, depth), _hats(self.aspects, aspect)
        return np.asarray(np.einsum("fd,fa,dav->vf", rows, columns, self.values))


@cache
def solved_factors(crack: str, wall_over_radius: float) -> SolvedFactors:
    """`crack` is as the table names it."""
    (plate,) = _grids("plate").values()
    flat = _relative(plate, plate)
    if crack == "plate":
        return SolvedFactors(*_axes(), flat * _shortfall(plate))
    grids = {0.0: flat} | {ratio: _relative(grid, plate) for ratio, grid in _grids(crack).items()}
    weights = _hats(np.array(list(grids)), np.array([wall_over_radius]))[0]
    return SolvedFactors(*_axes(), np.tensordot(weights, list(grids.values()), 1) * _shortfall(plate))


def notch_factors(depth_over_radius: Floats, aspect: Floats) -> Floats:
    """(deepest point or surface, flaw). A notch holds a flaw shut more than a flat face does, as a bore does."""
    walls = np.array([0, *(wall for wall in _grids("axial-inner") if wall <= NOTCH_LIKE)])
    bores = [solved_factors("axial-inner", wall).at(0 * aspect + SHALLOW, aspect)[:2] for wall in walls.tolist()]
    return np.asarray(np.einsum("fw,wpf->pf", _hats(SHALLOW * walls / (1 - walls), depth_over_radius), bores))


def thickest(crack: str) -> float:
    """The highest wall over outer radius that was solved."""
    return max(_grids(crack))


def _shortfall(plate: Floats) -> Floats:
    """Our plate's G0 over Newman and Raju's, at the deepest point of slender flaws, and 1 elsewhere."""
    depth, aspect = np.meshgrid(*_axes(), indexing="ij")
    fitted = surface_factors(depth, depth / np.maximum(aspect, 1e-9), 1.0, np.inf)[0]
    factors = np.ones_like(plate)
    factors[..., 0] = np.where(aspect < SLENDER, np.maximum(plate[..., 0] / fitted, 1), 1)
    return factors


def _relative(grid: Floats, plate: Floats) -> Floats:
    """A very shallow flaw feels no curvature. Other gaps are filled from their neighbours."""
    values, flat = (
        np.concatenate([own[..., :2] / plate[..., :2], own[..., 2:] / own[..., :2]], -1) for own in (grid, plate)
    )
    values[0], aspects = np.where(np.isnan(values[0]), flat[0], values[0]), _axes()[1]
    for row in np.moveaxis(values, 1, -1):
        for line in row:
            if (known := np.isfinite(line)).any():
                line[:] = np.interp(aspects, aspects[known], line[known])
    for depth in range(1, len(values)):
        values[depth] = np.where(np.isnan(values[depth]), values[depth - 1], values[depth])
    return values


@cache
def _rows() -> list[dict[str, str]]:
    lines = TABLE.read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


@cache
def _axes() -> tuple[Floats, Floats]:
    depths, aspects = (
        np.unique([float(row[key]) for row in _rows()]) for key in ("depth_over_wall", "depth_over_half_length")
    )
    return depths, aspects


@cache
def _grids(crack: str) -> dict[float, Floats]:
    """By the wall over the outer radius, as (depth, aspect, number); NaN where nothing was solved."""
    (depths, aspects), grids = _axes(), dict[float, Floats]()
    for row in _rows():
        if row["crack"] == crack:
            grid = grids.setdefault(
                float(row["wall_over_outer_radius"]), np.full((len(depths), len(aspects), 4), np.nan)
            )
            place = (
                depths.searchsorted(float(row["depth_over_wall"])),
                aspects.searchsorted(float(row["depth_over_half_length"])),
            )
            grid[place] = [float(row[key] or "nan") for key in _NUMBERS]
    return dict(sorted(grids.items()))


def _hats(nodes: Floats, values: Floats) -> Floats:
    """(value, node): the weights of straight interpolation."""
    places = np.interp(values, nodes, np.arange(len(nodes)))
    return np.asarray(np.maximum(1 - np.abs(places[:, None] - np.arange(len(nodes))), 0))
