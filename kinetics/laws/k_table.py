"""The stress intensity factors of one regime's cycles at a few crack lengths, and their interpolation."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from striation.kinetics.cycles.counting import Indices, closed_cycles, cycle_temperatures
from striation.kinetics.cycles.histories import NominalCycles
from striation.materials.elasticity import Floats
from striation.materials.growth.law import KCycle
from striation.materials.interpolation import monotone_cubic, polyline, straight


class TipTemperatures(NamedTuple):
    """The temperatures of a table's cycles. A kind whose cycles come at several temperatures has a row for each."""

    kinds: Indices
    """The kind of cycle of each row. The first row is the largest cycle's."""
    lengths: Floats
    parts: Floats
    """(row, length): each row's part in its kind."""
    values: Floats
    """(coldest, hottest or at the peak; row; length)"""

    @classmethod
    def of_path(cls, lengths: Floats, k: Floats, temperatures: Floats) -> Self:
        """Find them for the kinds of `KTable.of_path`, from K and the tip's temperature as (instant, length)."""
        ends = _path_cycles(k).transpose(2, 1, 0)
        values = cycle_temperatures(k.T, temperatures.T, ends)[0]
        return cls(np.arange(ends.shape[1]), lengths, np.ones(values.shape[1:]), values)

    def at(self, lengths: Floats) -> tuple[Floats, Floats]:
        """Interpolate the parts and the temperatures to these lengths."""
        parts = straight(self.lengths, self.parts, lengths)
        return parts, straight(self.lengths, self.parts * self.values, lengths) / np.maximum(parts, 1e-300)


@dataclass(frozen=True, eq=False)
class KTable:
    crack_lengths: Floats
    k_max: Floats
    """(kind of cycle, crack length)"""
    k_min: Floats
    shares: Floats
    """How often each kind occurs in one of all cycles."""
    max_stress: Floats
    """Of each kind; NaN where the load has no nominal stress."""
    span: float = math.inf
    """The crack length that leaves no ligament, if it is known."""
    residual_k: Floats | None = None
    """(peak or valley, kind or 1, crack length): the part of K that no factor on the load changes."""

    @classmethod
    def of_path(cls, lengths: Floats, k: Floats, span: float, peak_stress: float = math.nan) -> "KTable":
        """Count K, given as (instant, length). Each cycle of a pass is a kind with a share of one, largest first."""
        k_max, k_min = np.take_along_axis(k.T[..., None], _path_cycles(k), axis=1).T
        return KTable(lengths, k_max, k_min, np.ones(len(k_max)), peak_stress * k_max[:, 0] / (k_max[0, 0] or 1), span)

    def at(self, lengths: Floats, load: Floats | float = 1.0) -> KCycle:
        """Interpolate the cycles to these lengths, each under its own factor on the service loads.

        The range is interpolated as such, so that a mean that changes fast does not disturb it.
        """
        k_max, k_range = self._interpolate(np.array([self.k_max, self.k_max - self.k_min]), lengths)
        ends = np.array([k_max, k_max - np.maximum(k_range, 0)])
        if np.any(load != 1):
            residual = 0.0 if self.residual_k is None else self._interpolate(self.residual_k, lengths)
            ends = residual + load * (ends - residual)
        return KCycle(ends[0], np.minimum(*ends), lengths, load * self.max_stress[:, None])

    def times(self, factor: float) -> Self:
        """Multiply the whole of K, as for a table from elsewhere, which does not tell its residual part."""
        return replace(self, k_max=factor * self.k_max, k_min=factor * self.k_min, max_stress=factor * self.max_stress)

    def only(self, nodes: np.ndarray) -> Self:
        """Keep some of the lengths, for the nominal loads."""
        lengths, k_max, k_min = self.crack_lengths[nodes], self.k_max[:, nodes], self.k_min[:, nodes]
        return replace(self, crack_lengths=lengths, k_max=k_max, k_min=k_min, residual_k=None)

    def _interpolate(self, k: Floats, lengths: Floats) -> Floats:
        return interpolated_k(self.crack_lengths, k, lengths, self.span)


@dataclass(frozen=True, eq=False, kw_only=True)
class NominalKTable(KTable):
    """All kinds are multiples of one K, on top of a constant one, so only those two are interpolated."""

    min_stress: Floats
    parts: Floats
    """K under 1 MPa and the constant K, by crack length."""

    @classmethod
    def of(
        cls,
        lengths: Floats,
        unit_k: Floats,
        kinds: NominalCycles,
        shares: Floats,
        span: float = math.inf,
        constant_k: Floats | float = 0.0,
    ) -> Self:
        k_max, k_min = nominal_k(kinds.max_stress, kinds.min_stress, unit_k) + constant_k
        parts = np.array([unit_k, constant_k + 0 * unit_k])
        residual = np.broadcast_to(parts[1], (2, 1, len(lengths)))
        return cls(
            lengths, k_max, k_min, shares, kinds.max_stress, span, residual, min_stress=kinds.min_stress, parts=parts
        )

    def at(self, lengths: Floats, load: Floats | float = 1.0) -> KCycle:
        unit_k, constant_k = self._interpolate(self.parts, lengths)
        k_max, k_min = nominal_k(self.max_stress, self.min_stress, load * unit_k) + constant_k
        return KCycle(k_max, k_min, lengths, load * self.max_stress[:, None])

    def only(self, nodes: np.ndarray) -> Self:
        return replace(super().only(nodes), parts=self.parts[:, nodes])


def nominal_k(max_stress: Floats, min_stress: Floats, unit_k: Floats) -> Floats:
    """Return K of cycles of a nominal stress as (highest or lowest, kind, point). A negative unit K swaps the ends."""
    ends = np.multiply.outer([max_stress, min_stress], unit_k)
    return ends if unit_k.min() >= 0 else np.array([ends.max(axis=0), ends.min(axis=0)])


def interpolated_k(nodes: Floats, k: Floats, lengths: Floats, span: float) -> Floats:
    """Interpolate K along its last axis, so that it never leaves the values at the two nodes around.

    Without its known trends, √l and that of the ligament, K is nearly flat, and that is what is interpolated.
    """

    def trend(at: Floats) -> Floats:
        return np.asarray(np.sqrt(at) / (1 - at / span))

    factors = k / trend(nodes)
    if len(nodes) == 1:
        return np.asarray(factors * trend(lengths))
    left = np.clip(np.searchsorted(nodes, lengths) - 1, 0, len(nodes) - 2)
    ends = k[..., left], k[..., left + 1]
    values = np.clip(monotone_cubic(nodes, factors, lengths) * trend(lengths), np.minimum(*ends), np.maximum(*ends))
    if (outside := (lengths < nodes[0]) | (lengths > nodes[-1])).any():
        beyond = np.apply_along_axis(lambda row: polyline(nodes, row, lengths[outside]), -1, factors)
        values[..., outside] = beyond * trend(lengths[outside])
        # A K that rises more slowly than its trend would turn and fall to zero. It goes on as a power of the length.
        slow = (k[..., -1:] >= k[..., -2:-1]) & (k[..., -2:-1] > 0) & (factors[..., -1:] < factors[..., -2:-1])
        rise = np.divide(k[..., -1:], k[..., -2:-1], out=np.ones(slow.shape), where=slow)
        power = np.log(np.maximum(lengths, nodes[-1]) / nodes[-1]) / np.log(nodes[-1] / nodes[-2])
        values = np.where(slow & (lengths > nodes[-1]), np.maximum(values, k[..., -1:] * rise**power), values)
    return np.asarray(values)


def _path_cycles(k: Floats) -> Indices:
    """Count K at each length, as (length, cycle, peak or valley). A length with fewer cycles gets some of no range."""
    ends = [closed_cycles(column) for column in k.T]
    count = max(map(len, ends))
    return np.array([[*cycles, *np.full((count - len(cycles), 2), cycles[-1, 0])] for cycles in ends])
