"""Which of a record's cycles are solved elastoplastically, and what the others then read.

Cycles are grouped by how much of them is compressive, and by size. Within a class, what is read over the size is
interpolated between the solved ones.
"""

import numpy as np

from striation.kinetics.cycles.counting import COMPRESSION_WEIGHT
from striation.kinetics.cycles.levels import NEGLIGIBLE
from striation.kinetics.cycles.records import RecordCycles, kind_counts
from striation.materials.elasticity import Floats
from striation.materials.interpolation import straight

CLASSES = [-0.5, 0.05, 0.3, 0.6]  # minus the minimum over the range
BAND = 1.5  # in size
CHECKED_GROUPS = 2


class CycleGroups:
    def __init__(self, cycles: RecordCycles, by_mean: bool) -> None:
        high, low, typical = cycles.kinds
        self._sizes, closed = _measures(high, low)
        self._classes = np.searchsorted(CLASSES[not by_mean :], closed)
        damage = kind_counts(cycles.instants) * self._sizes**3
        order = np.argsort(damage)
        notable = order[np.cumsum(damage[order]) >= NEGLIGIBLE * damage.sum()]
        bands = np.floor(np.log(self._sizes[0] / self._sizes[notable]) / np.log(BAND)) + 1000 * self._classes[notable]
        solved, checks = [0], []
        for band in np.unique(bands):
            own = notable[bands == band]
            own = own[np.argsort(self._sizes[own], kind="stable")]
            shares = np.cumsum(damage[own]) / damage[own].sum()
            quarter, middle = own[np.searchsorted(shares, [0.2, 0.5])].tolist()
            solved += [middle, *own[-1:][self._sizes[own[-1:]] > np.sqrt(BAND) * self._sizes[middle]].tolist()]
            checks.append((float(damage[own].sum()), quarter))
        self._solved = list(dict.fromkeys(solved))
        self._checks = sorted((own for own in checks if own[1] not in solved), reverse=True)[:CHECKED_GROUPS]
        self.members = typical[[*self._solved, *(kind for _, kind in self._checks)]]
        """The cycles to solve, the largest first. The last few serve only to measure the error."""
        self._own_sizes = _measures(cycles.high[self.members], cycles.low[self.members])[0]

    def of_kinds(self, readings: Floats) -> Floats:
        """(kind, …) from (member, …)."""
        found = self._predicted(readings, self._sizes, self._classes)
        found[0] = readings[0]
        return found

    def error(self, readings: Floats) -> float:
        """Of the first thing read, in the groups that do most damage."""
        if not self._checks:
            return 0.0
        damages, kinds = zip(*self._checks, strict=True)
        own, count = readings.reshape(len(readings), -1)[:, 0], len(self._solved)
        predicted = self._predicted(own, self._own_sizes[count:], self._classes[list(kinds)])
        return float(np.average(np.abs(predicted - own[count:]) / np.maximum(own[count:], 1e-30), weights=damages))

    def _predicted(self, readings: Floats, sizes: Floats, classes: np.ndarray) -> Floats:
        count, known = len(self._solved), self._classes[self._solved]
        gains = np.log(np.maximum(readings[:count].T, 1e-30) / self._own_sizes[:count])
        found = np.empty((*gains.shape[:-1], len(sizes)))
        for own in np.unique(classes):
            nearest = np.flatnonzero(known == known[np.abs(known - own - 0.1).argmin()])
            places, first = np.unique(np.log(self._own_sizes[nearest]).round(6), return_index=True)
            found[..., classes == own] = straight(places, gains[..., nearest[first]], np.log(sizes[classes == own]))
        return np.asarray((np.exp(found) * sizes).T)


def _measures(high: Floats, low: Floats) -> tuple[Floats, Floats]:
    """The size, and the compressive share."""
    closed = np.minimum(-low / np.maximum(high - low, 1e-30), 1)
    return np.maximum((high - low) * (1 - (1 - COMPRESSION_WEIGHT) * closed.clip(min=0)), 1e-30), closed
