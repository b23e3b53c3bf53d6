"""Choosing the cycles of a load record to solve elastoplastically, and interpolating the results for the rest.

Cycles are classed by the compressive share of their range, and banded by size. Within a class, the result per unit size
is interpolated between the solved cycles.
"""

import numpy as np

from striation.kinetics.cycles.counting import COMPRESSION_WEIGHT
from striation.kinetics.cycles.levels import NEGLIGIBLE
from striation.kinetics.cycles.records import RecordCycles, kind_counts
from striation.materials.elasticity import Floats
from striation.materials.interpolation import straight

CLASSES = [-0.5, 0.05, 0.3, 0.6]  # class boundaries of the compressive share, −minimum / range
BAND = 1.5  # ratio of the largest to the smallest cycle in a band
CHECKED_GROUPS = 2


class CycleGroups:
    """Groups of similar cycles, each represented by the cycle at its median damage (estimated as count · size³)."""

    def __init__(self, cycles: RecordCycles, by_mean: bool) -> None:
        """With `by_mean`, cycles that stay well above zero get a class of their own, as their mean stress matters."""
        high, low, typical = cycles.kinds
        self._sizes, compressive_share = _size_and_compressive_share(high, low)
        self._classes = np.searchsorted(CLASSES[not by_mean :], compressive_share)
        damage = kind_counts(cycles.instants) * self._sizes**3
        order = np.argsort(damage)
        notable = order[np.cumsum(damage[order]) >= NEGLIGIBLE * damage.sum()]
        bands = np.floor(np.log(self._sizes[0] / self._sizes[notable]) / np.log(BAND)) + 1000 * self._classes[notable]
        solved, checks = [0], []
        for band in np.unique(bands):
            members = notable[bands == band]
            members = members[np.argsort(self._sizes[members], kind="stable")]
            shares = np.cumsum(damage[members]) / damage[members].sum()
            check_kind, middle = members[np.searchsorted(shares, [0.2, 0.5])].tolist()
            solved += [middle, *members[-1:][self._sizes[members[-1:]] > np.sqrt(BAND) * self._sizes[middle]].tolist()]
            checks.append((float(damage[members].sum()), check_kind))
        self._solved = list(dict.fromkeys(solved))
        self._checks = sorted((check for check in checks if check[1] not in solved), reverse=True)[:CHECKED_GROUPS]
        self.members = typical[[*self._solved, *(kind for _, kind in self._checks)]]
        """The cycles to solve, the largest first. The last few serve only to measure the error."""
        self._member_sizes = _size_and_compressive_share(cycles.high[self.members], cycles.low[self.members])[0]

    def of_kinds(self, results: Floats) -> Floats:
        """Interpolate results of the solved cycles, shaped (member, …), to every kind of cycle, shaped (kind, …)."""
        found = self._predicted(results, self._sizes, self._classes)
        found[0] = results[0]
        return found

    def error(self, results: Floats) -> float:
        """Return the damage-weighted relative error of interpolating the first result, measured on the check cycles."""
        if not self._checks:
            return 0.0
        damages, kinds = zip(*self._checks, strict=True)
        values, count = results.reshape(len(results), -1)[:, 0], len(self._solved)
        predicted = self._predicted(values, self._member_sizes[count:], self._classes[list(kinds)])
        return float(
            np.average(np.abs(predicted - values[count:]) / np.maximum(values[count:], 1e-30), weights=damages)
        )

    def _predicted(self, results: Floats, sizes: Floats, classes: np.ndarray) -> Floats:
        """Interpolate result / size in log-log against size, within the nearest class that has a solved cycle."""
        count, known = len(self._solved), self._classes[self._solved]
        gains = np.log(np.maximum(results[:count].T, 1e-30) / self._member_sizes[:count])
        found = np.empty((*gains.shape[:-1], len(sizes)))
        for cycle_class in np.unique(classes):
            nearest = np.flatnonzero(known == known[np.abs(known - cycle_class - 0.1).argmin()])
            log_sizes, first = np.unique(np.log(self._member_sizes[nearest]).round(6), return_index=True)
            found[..., classes == cycle_class] = straight(
                log_sizes, gains[..., nearest[first]], np.log(sizes[classes == cycle_class])
            )
        return np.asarray((np.exp(found) * sizes).T)


def _size_and_compressive_share(high: Floats, low: Floats) -> tuple[Floats, Floats]:
    """Return each cycle's size (its range, with compression discounted) and the compressive share of its range."""
    compressive_share = np.minimum(-low / np.maximum(high - low, 1e-30), 1)
    return np.maximum(
        (high - low) * (1 - (1 - COMPRESSION_WEIGHT) * compressive_share.clip(min=0)), 1e-30
    ), compressive_share
