"""The stress across the uncracked wall in each regime, and the cycles of K that it gives flaws."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from striation.kinetics.anchored.tips import TipCycles
from striation.kinetics.anchored.wake import SMALL_SCALE, zone_yielding
from striation.kinetics.cycles.counting import NominalCycles
from striation.kinetics.cycles.passes import paired_cycles, pass_cycles
from striation.kinetics.flaws.wall import Flaws
from striation.kinetics.flaws.yielding import Effects, Yielding
from striation.kinetics.layers import Layers
from striation.materials.cyclic import CyclicCurve
from striation.materials.elasticity import Floats
from striation.materials.growth.law import MM_PER_M, KCycle


class MinorCycles(NamedTuple):
    """Of a log, beside those of its instants. They were picked at several depths, each a choice here."""

    stress: Floats
    """(peak or valley, choice, kind, cell)"""
    pressure: Floats
    counts: Floats

    def at(self, weights: Floats, wetted: Floats) -> Floats:
        """Highest K, lowest K and count as (3, kind, point). Each point takes the choice that strains it most."""
        ends = self.stress @ weights.reshape(-1, weights.shape[-1]).T + self.pressure[..., None] * wetted.ravel()
        high, low = ends.max(axis=0), ends.min(axis=0)
        found = np.array(np.broadcast_arrays(high, low, self.counts[..., None]))
        best = (found[2] * (high - low) ** 3).sum(axis=1).argmax(axis=0)
        return np.asarray(np.take_along_axis(found, best[None, None, None], axis=1)[:, 0])


@dataclass(frozen=True, eq=False)
class WallStress:
    """One regime's elastic stress normal to the flaw. The last axis is the cell."""

    service: Floats
    """(instant, cell). That of nominal stresses is for 1 MPa."""
    primary: Floats
    """The part of it that yielding does not relieve."""
    resting: Floats
    pressure: Floats
    """On the faces of a flaw that is open at a face, by instant."""
    temperature: Floats
    """(instant or 1, cell)"""
    passes: float
    """In one of all cycles."""
    nominal: NominalCycles | None = None
    nominal_peak: float = math.nan
    """Of a path that has a nominal stress."""
    continuous: bool = True
    """Whether the part passes straight from each instant to the next."""
    minor: MinorCycles | None = None

    def by_instant(self, values: Floats) -> Floats:
        """From a last axis of the solved instants to one of those that a crack must stand."""
        cycles = self.nominal
        return values * np.array([cycles.max_stress.max(), cycles.min_stress.min()]) if cycles else values

    def k(self, stress: Floats, weights: Floats, wetted: Floats) -> Floats:
        """(flaw, point, solved instant). `wetted` is K under 1 MPa on the faces."""
        return np.asarray(weights @ stress.T + wetted[..., None] * self.pressure)

    def counted(self, weights: Floats, wetted: Floats) -> Floats:
        """The highest K, the lowest K and the count in a pass, as (3, kind of cycle, flaw and point)."""
        k = self.k(self.service, weights, wetted).reshape(wetted.size, -1)
        if cycles := self.nominal:
            ends = np.multiply.outer([cycles.max_stress, cycles.min_stress], k[:, 0])
            return np.array(np.broadcast_arrays(ends.max(axis=0), ends.min(axis=0), cycles.counts[:, None]))
        found = np.array(np.broadcast_arrays(*pass_cycles(k), 1.0))
        return np.hstack([found, self.minor.at(weights, wetted)]) if self.minor else found


@dataclass(frozen=True, eq=False)
class FlawCycles:
    """The arrays are (kind of cycle, flaw and point)."""

    tips: TipCycles
    shares: Floats
    owners: NDArray[np.int64]
    """The regime of each kind. A pair between two has the number after the last."""


@dataclass(frozen=True, eq=False)
class WallLoading:
    edges: Floats
    """The depths between the cells."""
    regimes: Sequence[WallStress]
    yielding: Mapping[float, Sequence[Yielding | None]] = field(default_factory=dict)
    """By a rising factor on the service loads, then by regime. None where the wall stays elastic."""
    paired: bool = False
    curves: Layers[CyclicCurve | None] | None = None
    """By depth, for the yielding around the flaw itself."""
    anchored: bool = False
    """Whether a short or yielding flaw lacks its wake even in a wall that stays elastic."""

    def wetted(self, flaws: Flaws, weights: Floats) -> Floats:
        return np.asarray(weights.sum(axis=-1) * ~flaws.embedded[:, None])

    def cells(self, flaws: Flaws) -> NDArray[np.int64]:
        """Of each point."""
        return self.cells_at(flaws.depths)

    def cells_at(self, depths: Floats) -> NDArray[np.int64]:
        return np.asarray(np.clip(np.searchsorted(self.edges, depths, side="right") - 1, 0, len(self.edges) - 2))

    def cycles(self, flaws: Flaws, weights: Floats, load: Floats) -> FlawCycles:
        """`load` is each flaw's factor on the service loads."""
        effects = self._effects(weights, load)
        parts = [self._counted(number, flaws, weights, load, own) for number, own in enumerate(effects)]
        if self.paired:
            parts = [*(part[:, 1:] for part in parts), self._pairs(np.stack([part[:, 0] for part in parts], axis=1))]
        high, low, shares, stress, coldest, hottest, owners, ahead, *rest = np.hstack(parts)
        wall = Effects(*rest)
        shift, around = wall.relaxed(low), (1 + ahead) / 2
        cycle = KCycle(high + shift, low + shift, np.repeat(flaws.length, 3), stress, coldest, hottest)
        counted = 1.0 if self.anchored else np.minimum(wall.yielding / SMALL_SCALE, 1)
        zone = counted * self._zone(flaws, around * wall.open_range(high, low, 0.5)) if np.any(counted) else 0.0
        bulk = np.stack([np.maximum(around * own, zone) for own in (wall.yielding, wall.cyclic_yielding)], axis=-1)
        strained = wall.open_range(high, low, bulk[..., 0]) * (1 + ahead * wall.gain_of(high - low))
        return FlawCycles(TipCycles(cycle, strained, bulk), shares, owners.astype(np.int64))

    def _counted(self, number: int, flaws: Flaws, weights: Floats, load: Floats, effects: Floats) -> Floats:
        """One regime's cycles as (quantity, kind of cycle, flaw and point), in the order that `cycles` unpacks."""
        own, cells, factor = self.regimes[number], self.cells(flaws).ravel(), np.repeat(load, 3)
        high, low, counts = own.counted(weights, self.wetted(flaws, weights))
        high, low, stress = high * factor, low * factor, own.nominal.max_stress if own.nominal else own.nominal_peak
        # Past a notch the metal ahead of a tip is less stressed than its K suggests.
        by_tips = np.ptp(own.by_instant(own.service[:, cells].T), axis=1) * factor * weights.sum(axis=-1).ravel()
        ahead = np.minimum(by_tips / np.maximum(high.max(axis=0) - low.min(axis=0), 1e-9), 1)
        resting, temperature = (weights @ own.resting).ravel(), own.temperature[:, cells]
        rows = [high + resting, low + resting, own.passes * counts, np.outer(stress, factor)]
        rows += [temperature.min(axis=0), temperature.max(axis=0), np.array(number), ahead, *effects]
        return np.array(np.broadcast_arrays(*rows))

    def _zone(self, flaws: Flaws, open_range: Floats) -> Floats:
        amplitude = open_range / 2 / np.sqrt(np.pi * np.repeat(flaws.length, 3) / MM_PER_M)
        zone = np.zeros_like(amplitude)
        if curves := self.curves:
            for inside, curve in zip(curves.weights(flaws.depths.ravel()), curves.items, strict=True):
                zone += inside * zone_yielding(curve, amplitude) if curve else 0
        return zone

    def _effects(self, weights: Floats, load: Floats) -> Floats:
        """(regime, effect, flaw and point). Tension that one regime's yielding leaves acts in all."""
        none = np.zeros((len(Effects._fields), *weights.shape[:2]))
        effects, levels = np.array([none] * len(self.regimes)), list(self.yielding)
        for hat, level in zip(np.eye(len(levels)), self.yielding.values(), strict=True):
            if (share := np.interp(load, levels, hat)[:, None]).any():
                solved = {own: np.array(own.effects(weights)) for own in set(level) if own}
                effects += [share * solved[own] if own else none for own in level]
        shifts = Effects(*effects.swapaxes(0, 1)).mean_shift
        shifts[:] = np.where(shifts.max(axis=0) > 0, shifts.max(axis=0), shifts)
        return effects.reshape(len(self.regimes), len(none), -1)

    def _pairs(self, largest: Floats) -> Floats:
        """From each regime's largest cycle as (quantity, regime, flaw and point)."""
        up, down, shares = paired_cycles(np.array([own.passes for own in self.regimes]), largest[0], largest[1])
        top, bottom = (np.take_along_axis(largest, own[None], axis=1) for own in (up, down))
        pairs = np.maximum(top, bottom)
        pairs[0], pairs[1], pairs[2], pairs[3] = top[0], np.minimum(bottom[1], top[0]), shares, top[3]
        pairs[4], pairs[6] = np.minimum(top[4], bottom[4]), np.where(up == down, up, len(self.regimes))
        return np.asarray(pairs)
