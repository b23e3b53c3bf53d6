"""Strain amplitudes for many kinds of cycle, from solutions at a few.

Under Masing's rule a cycle that stays on one side of zero strains the tip by its range alone. So a cycle is known by
its tensile part S and its compressive part C. Levels are solved along rays of equal C/(S + C).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from striation.kinetics.cycles.counting import COMPRESSION_WEIGHT, NominalCycles
from striation.materials.elasticity import Floats
from striation.materials.interpolation import interpolate

EndStresses = tuple[float, float]

MOST_SOLVED_KINDS = 6  # so few are all solved
RAYS = np.array([-9, -4, -1.5, -0.5, 0, 0.2, 0.45, 0.7, 1.0])  # minus the minimum over the range
LEVEL_STEP = 1.6
NEGLIGIBLE = 0.003  # of the damage, judged by the cube of the size


@dataclass(frozen=True, eq=False)
class _Ray:
    closed_share: float
    sizes: Floats

    @property
    def loads(self) -> list[EndStresses]:
        ranges = self.sizes / _size(self.closed_share)
        return [(float(r * (1 - self.closed_share)), float(-r * self.closed_share)) for r in ranges]


class LoadLevels:
    def __init__(self, cycles: NominalCycles, by_ratio: bool = False) -> None:
        """With `by_ratio` the mean stress counts too, and cycles above zero get rays of their own."""
        high, low = cycles.max_stress, cycles.min_stress
        self._kinds: list[EndStresses] = list(zip(high.tolist(), low.tolist(), strict=True))
        self._closed = np.clip(-low / (high - low), RAYS[0] if by_ratio else 0, 1)
        self._sizes = (high - low) * _size(self._closed)
        self._rays = self._lay_rays(cycles) if len(high) > MOST_SOLVED_KINDS else []
        if len(self.loads) >= len(high):  # the cycles themselves cost no more, and are exact
            self._rays = []

    @property
    def loads(self) -> list[EndStresses]:
        """What to solve. The largest cycle is first."""
        return [self._kinds[0], *(load for ray in self._rays for load in ray.loads)] if self._rays else self._kinds

    def amplitudes(self, solved: Callable[[EndStresses], Floats]) -> list[Floats]:
        """For each kind of cycle, an array like those that `solved` gives."""
        if not self._rays:
            return [solved(kind) for kind in self._kinds]
        shares, blend = np.array([ray.closed_share for ray in self._rays]), 0
        for ray, hat in zip(self._rays, np.eye(len(shares)), strict=True):
            levels = np.log(np.maximum(np.stack([solved(load) for load in ray.loads], axis=-1), 1e-12))
            # Below the lowest level the amplitude falls as an elastic one, which errs toward a shorter life.
            sizes = np.maximum(self._sizes, ray.sizes[0])
            along = interpolate(np.log(ray.sizes), levels, np.log(sizes)) + np.log(self._sizes / sizes)
            blend += np.interp(_evened(self._closed), _evened(shares), hat) * np.exp(along)  # no logs: a ray may be 0
        return [solved(self._kinds[0]), *np.moveaxis(np.asarray(blend), -1, 0)[1:]]

    def _lay_rays(self, cycles: NominalCycles) -> list[_Ray]:
        damage = cycles.counts * self._sizes**3
        order = np.argsort(damage)
        notable = order[np.cumsum(damage[order]) > NEGLIGIBLE * damage.sum()]
        closed, sizes = self._closed[notable], self._sizes[notable]
        shares = np.unique(np.clip(RAYS, closed.min(), closed.max()).round(2))
        rays = []
        for share, hat in zip(shares.tolist(), np.eye(len(shares)), strict=True):
            near = sizes[np.interp(closed, shares, hat) > 0]
            if len(near):
                # No level goes past the history's own extremes, which the section is known to carry.
                extremes = np.maximum([cycles.max_stress.max(), -cycles.min_stress.min()], np.ptp(self._kinds[0]) / 100)
                top = min(near.max(), _size(share) * float(np.min(extremes / np.maximum([1 - share, share], 1e-9))))
                steps = max(1, int(np.ceil(np.log(top / min(near.min(), top)) / np.log(LEVEL_STEP))))
                rays.append(_Ray(share, top / LEVEL_STEP ** np.arange(steps, -1, -1.0)))
        return rays


def _evened(closed_share: Floats) -> Floats:
    """The first compression strains a tip most, as its faces stay apart a while: rays are blended by the root."""
    return np.where(closed_share > 0, np.sqrt(np.abs(closed_share)), closed_share)


def _size(closed_share: Floats | float) -> Floats:
    """(S + w·C) over the range."""
    return np.asarray(1 - (1 - COMPRESSION_WEIGHT) * np.maximum(closed_share, 0))
