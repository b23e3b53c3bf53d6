"""The stress across the uncracked wall in each regime, and the cycles of K that it gives flaws."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from striation.kinetics.anchored.tips import TipCycles
from striation.kinetics.cycles.counting import NominalCycles
from striation.kinetics.cycles.passes import paired_cycles, pass_cycles
from striation.kinetics.flaws.wall import Flaws
from striation.materials.elasticity import Floats
from striation.materials.growth.law import KCycle

# Of a cycle's compression, in its equivalent range: a symmetric one keeps about 0.7, as at solved tips.
CLOSED_WEIGHT = 0.45
PLASTIC_WORK = 2.8  # the weight of plastic against elastic strain in a small crack's ΔJ, after Dowling


@dataclass(frozen=True, eq=False)
class WallStress:
    """One regime's elastic stress normal to the flaw. The last axis is the cell."""

    service: Floats
    """(instant, cell). That of nominal stresses is for 1 MPa."""
    primary: Floats
    """The part of it that yielding does not relieve."""
    resting: Floats
    pressure: Floats
    """On the faces of a flaw that is open at the near face, by instant."""
    temperature: Floats
    """(instant or 1, cell)"""
    passes: float
    """In one of all cycles."""
    nominal: NominalCycles | None = None
    nominal_peak: float = math.nan
    """Of a path that has a nominal stress."""

    def by_instant(self, values: Floats) -> Floats:
        """From a last axis of the solved instants to one of those that a crack must stand."""
        cycles = self.nominal
        return values * np.array([cycles.max_stress.max(), cycles.min_stress.min()]) if cycles else values

    def k(self, stress: Floats, weights: Floats, wetted: Floats) -> Floats:
        """(flaw, point, solved instant). `wetted` is K under 1 MPa on the faces."""
        return np.asarray(weights @ stress.T + wetted[..., None] * self.pressure)


@dataclass(frozen=True, eq=False)
class Yielding:
    """The settled cycle of the uncracked wall, as (instant, cell), without residual stress."""

    elastic: Floats
    stress: Floats
    plastic: Floats
    """The plastic strain times the modulus."""

    def effects(self, weights: Floats) -> Floats:
        """Along a first axis, each as (flaw, point): the elastic range of K; the gain on it by strain; the share of
        the true range that is compressive; the shift of the mean; and the plastic part of the range, in all and back
        and forth.
        """
        elastic, stress, plastic = (weights @ own.T for own in (self.elastic, self.stress, self.plastic))
        size, strained = (np.maximum(np.ptp(own, axis=-1), 1e-9) for own in (elastic, stress + plastic))
        high, low = stress.max(axis=-1), stress.min(axis=-1)
        cyclic = np.minimum(np.ptp(plastic, axis=-1) / strained, 1)
        squeezed = np.minimum(np.maximum(-plastic.min(axis=-1), 0) / (strained / 2), 1)
        by_work = np.sqrt((high - low) * (high - low + PLASTIC_WORK * cyclic * strained))
        gain = np.maximum(np.minimum(strained, by_work) / size, 1)
        shift = (high + low - elastic.max(axis=-1) - elastic.min(axis=-1)) / 2
        return np.array([size, gain, _compressive_share(high, low), shift, np.maximum(cyclic, squeezed), cyclic])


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

    def wetted(self, flaws: Flaws, weights: Floats) -> Floats:
        return np.asarray(weights.sum(axis=-1) * flaws.opens_near[:, None])

    def cells(self, flaws: Flaws) -> NDArray[np.int64]:
        """Of each point."""
        return np.asarray(np.clip(np.searchsorted(self.edges, flaws.depths, side="right") - 1, 0, len(self.edges) - 2))

    def cycles(self, flaws: Flaws, weights: Floats, load: Floats) -> FlawCycles:
        """`load` is each flaw's factor on the service loads."""
        wetted, cells, factor = self.wetted(flaws, weights), self.cells(flaws).ravel(), np.repeat(load, 3)
        effects, parts = self._effects(weights, load), []
        for number, own in enumerate(self.regimes):
            k = own.k(own.service, weights, wetted).reshape(len(factor), -1) * factor[:, None]
            if cycles := own.nominal:
                ends = np.multiply.outer([cycles.max_stress, cycles.min_stress], k[:, 0])
                high, low, counts, stress = ends.max(axis=0), ends.min(axis=0), cycles.counts, cycles.max_stress
            else:
                (high, low), counts, stress = pass_cycles(k), np.ones(1), np.full(1, own.nominal_peak)
            resting, temperature = (weights @ own.resting).ravel(), own.temperature[:, cells]
            rows = [high + resting, low + resting, own.passes * counts[:, None], np.outer(stress, factor)]
            parts.append(
                np.array(
                    np.broadcast_arrays(
                        *rows, temperature.min(axis=0), temperature.max(axis=0), number, *effects[number]
                    )
                )
            )
        if self.paired:
            parts = [*(part[:, 1:] for part in parts), self._pairs(np.stack([part[:, 0] for part in parts], axis=1))]
        high, low, shares, stress, coldest, hottest, owners, size, gain, truly_closed, shift, *yielding = np.hstack(
            parts
        )

        # Compression that yielding adds does not shut a crack, which yielding has also stretched.
        closed = _compressive_share(high, low)
        kept = 1 - (1 - CLOSED_WEIGHT) * np.minimum(closed, (closed + truly_closed) / 2)

        # A mean relaxes no further than to R = 0: a crack that cuts a yielded zone releases the compression in it.
        shift = np.maximum(shift, -np.maximum(low, 0))
        cycle = KCycle(high + shift, low + shift, np.repeat(flaws.length, 3), stress, coldest, hottest)
        open_range = np.maximum(
            cycle.tensile_range + CLOSED_WEIGHT * (cycle.k_max > 0) * np.maximum(-cycle.k_min, 0), 0
        )
        part = np.minimum(cycle.whole_range / np.maximum(size, 1e-9), 1) ** 2
        strained = np.where(size > 0, np.maximum(kept, 1 - part) * cycle.whole_range, open_range) * (
            1 + (gain - 1) * part
        )
        return FlawCycles(TipCycles(cycle, strained, np.stack(yielding, axis=-1)), shares, owners.astype(np.int64))

    def _effects(self, weights: Floats, load: Floats) -> Floats:
        """(regime, effect, flaw and point). Tension that one regime's yielding leaves acts in all."""
        none = np.multiply.outer([0.0, 1, 0, 0, 0, 0], np.ones(weights.shape[:2]))
        effects, levels = np.array([none] * len(self.regimes)), list(self.yielding)
        for hat, level in zip(np.eye(len(levels)), self.yielding.values(), strict=True):
            if (share := np.interp(load, levels, hat)[:, None]).any():
                solved = {own: own.effects(weights) - none for own in set(level) if own}
                effects += [share * solved[own] if own else 0 * none for own in level]
        left = effects[:, 3].max(axis=0)
        effects[:, 3] = np.where(left > 0, left, effects[:, 3])
        return effects.reshape(len(self.regimes), len(none), -1)

    def _pairs(self, largest: Floats) -> Floats:
        """From each regime's largest cycle as (quantity, regime, flaw and point)."""
        up, down, shares = paired_cycles(np.array([own.passes for own in self.regimes]), largest[0], largest[1])
        top, bottom = (np.take_along_axis(largest, own[None], axis=1) for own in (up, down))
        pairs = np.maximum(top, bottom)
        pairs[0], pairs[1], pairs[2], pairs[3] = top[0], np.minimum(bottom[1], top[0]), shares, top[3]
        pairs[4], pairs[6] = np.minimum(top[4], bottom[4]), np.where(up == down, up, len(self.regimes))
        return np.asarray(pairs)


def _compressive_share(high: Floats, low: Floats) -> Floats:
    return np.asarray(np.clip(-low / np.maximum(high - low, 1e-9), 0, 1))
