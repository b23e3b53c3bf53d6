"""Strain amplitudes for many kinds of cycle, from solutions at a few.

Under Masing's rule a cycle that stays on one side of zero strains the tip by its range alone. So a cycle is known by
its tensile part S and its compressive part C. Levels are solved along rays of equal C/(S + C).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from striation.kinetics.cycles.counting import COMPRESSION_WEIGHT
from striation.kinetics.cycles.histories import NominalCycles
from striation.materials.elasticity import Floats
from striation.materials.interpolation import interpolate

EndStresses = tuple[float, float]

MOST_SOLVED_KINDS = 6  # with this few kinds of cycle, each is solved directly
RAYS = np.array([-9, -4, -1.5, -0.5, 0, 0.2, 0.45, 0.7, 1.0])  # compressive shares, −minimum / range
LEVEL_STEP = 1.6
NEGLIGIBLE = 0.003  # of the damage, judged by the cube of the size


@dataclass(frozen=True, eq=False)
class _Ray:
    """A series of cycles of rising size that all have the same compressive share, and so the same stress ratio."""

    compressive_share: float
    sizes: Floats

    @property
    def loads(self) -> list[EndStresses]:
        ranges = self.sizes / _size_per_range(self.compressive_share)
        return [(float(r * (1 - self.compressive_share)), float(-r * self.compressive_share)) for r in ranges]


class LoadLevels:
    """The load levels to solve for a spectrum, and the interpolation from them to each of its cycles."""

    def __init__(self, cycles: NominalCycles, by_ratio: bool = False) -> None:
        """With `by_ratio` the mean stress counts too, and cycles above zero get rays of their own."""
        high, low = cycles.max_stress, cycles.min_stress
        self._kinds: list[EndStresses] = list(zip(high.tolist(), low.tolist(), strict=True))
        self._compressive_shares = np.clip(-low / (high - low), RAYS[0] if by_ratio else 0, 1)
        self._sizes = (high - low) * _size_per_range(self._compressive_shares)
        self._rays = self._choose_rays(cycles) if len(high) > MOST_SOLVED_KINDS else []
        if len(self.loads) >= len(high):  # the cycles themselves cost no more, and are exact
            self._rays = []

    @property
    def loads(self) -> list[EndStresses]:
        """The maximum and minimum stress of each cycle to solve, with the largest cycle first."""
        return [self._kinds[0], *(load for ray in self._rays for load in ray.loads)] if self._rays else self._kinds

    def amplitudes(self, solved: Callable[[EndStresses], Floats]) -> list[Floats]:
        """Return the strain amplitudes of each kind of cycle, given `solved`, which looks up those of a solved load.

        Interpolation is log-log along each ray, then linear between neighbouring rays.
        """
        if not self._rays:
            return [solved(kind) for kind in self._kinds]
        shares, blend = np.array([ray.compressive_share for ray in self._rays]), 0
        for ray, hat in zip(self._rays, np.eye(len(shares)), strict=True):
            levels = np.log(np.maximum(np.stack([solved(load) for load in ray.loads], axis=-1), 1e-12))
            # Below the lowest level the amplitude falls as an elastic one, which errs toward a shorter life.
            sizes = np.maximum(self._sizes, ray.sizes[0])
            along = interpolate(np.log(ray.sizes), levels, np.log(sizes)) + np.log(self._sizes / sizes)
            blend += np.interp(_blend_coordinate(self._compressive_shares), _blend_coordinate(shares), hat) * np.exp(
                along
            )  # no logs: a ray may be 0
        return [solved(self._kinds[0]), *np.moveaxis(np.asarray(blend), -1, 0)[1:]]

    def _choose_rays(self, cycles: NominalCycles) -> list[_Ray]:
        """Choose rays and levels that cover the cycles which do notable damage."""
        damage = cycles.counts * self._sizes**3
        order = np.argsort(damage)
        notable = order[np.cumsum(damage[order]) > NEGLIGIBLE * damage.sum()]
        compressive, sizes = self._compressive_shares[notable], self._sizes[notable]
        shares = np.unique(np.clip(RAYS, compressive.min(), compressive.max()).round(2))
        rays = []
        for share, hat in zip(shares.tolist(), np.eye(len(shares)), strict=True):
            near = sizes[np.interp(compressive, shares, hat) > 0]
            if len(near):
                # No level goes past the history's own extremes, which the section is known to carry.
                extremes = np.maximum([cycles.max_stress.max(), -cycles.min_stress.min()], np.ptp(self._kinds[0]) / 100)
                top = min(
                    near.max(), _size_per_range(share) * float(np.min(extremes / np.maximum([1 - share, share], 1e-9)))
                )
                steps = max(1, int(np.ceil(np.log(top / min(near.min(), top)) / np.log(LEVEL_STEP))))
                rays.append(_Ray(share, top / LEVEL_STEP ** np.arange(steps, -1, -1.0)))
        return rays


def _blend_coordinate(compressive_share: Floats) -> Floats:
    """Return the coordinate in which rays are blended: the square root of a positive compressive share.

    The first compression strains the tip most, because the crack faces are still apart.
    """
    return np.where(compressive_share > 0, np.sqrt(np.abs(compressive_share)), compressive_share)


def _size_per_range(compressive_share: Floats | float) -> Floats:
    """Return the size S + w·C of a cycle of unit range, where w is the weight of compression."""
    return np.asarray(1 - (1 - COMPRESSION_WEIGHT) * np.maximum(compressive_share, 0))
