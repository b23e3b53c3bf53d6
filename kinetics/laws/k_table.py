"""The stress intensity factors of load cycles at a few crack lengths."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from striation.kinetics.cycles.counting import NominalCycles, closed_cycles
from striation.materials.elasticity import Floats
from striation.materials.growth.law import KCycle
from striation.materials.interpolation import monotone_cubic, polyline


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
    temperatures: Floats | None = None
    """The tip's lowest and highest, by crack length."""

    @classmethod
    def of_path(cls, lengths: Floats, k: Floats, span: float, peak_stress: float = math.nan) -> "KTable":
        """From K as (instant, length): one kind for each cycle of a pass, by size, each with a share of one."""
        ends = [column[closed_cycles(column)] for column in k.T]
        count = max(map(len, ends))
        k_max, k_min = np.array([[*own, *np.full((count - len(own), 2), own[-1, 0])] for own in ends]).T
        stresses = peak_stress * k_max[:, 0] / (k_max[0, 0] or 1)
        return KTable(lengths, k_max, k_min, np.ones(count), stresses, span)

    def at(self, lengths: Floats) -> KCycle:
        """The range is interpolated as such, so that a mean that changes fast does not disturb it."""
        k_max, k_range = self._interpolate(np.array([self.k_max, self.k_max - self.k_min]), lengths)
        return KCycle(
            k_max, k_max - np.maximum(k_range, 0), lengths, self.max_stress[:, None], *self._tip_temperatures(lengths)
        )

    def times(self, factor: float) -> Self:
        return replace(self, k_max=factor * self.k_max, k_min=factor * self.k_min, max_stress=factor * self.max_stress)

    def only(self, nodes: np.ndarray) -> Self:
        kept = replace(
            self, crack_lengths=self.crack_lengths[nodes], k_max=self.k_max[:, nodes], k_min=self.k_min[:, nodes]
        )
        return kept if self.temperatures is None else replace(kept, temperatures=self.temperatures[:, nodes])

    def _tip_temperatures(self, lengths: Floats) -> list[Floats]:
        return (
            []
            if self.temperatures is None
            else [np.interp(lengths, self.crack_lengths, row) for row in self.temperatures]
        )

    def _interpolate(self, k: Floats, lengths: Floats) -> Floats:
        """K without its known trends, √l and the ligament's, is nearly flat. It never leaves its two nodes' values."""
        nodes, factors = self.crack_lengths, k / self._trend(self.crack_lengths)
        if len(nodes) == 1:
            return np.asarray(factors * self._trend(lengths))
        left = np.clip(np.searchsorted(nodes, lengths) - 1, 0, len(nodes) - 2)
        ends = k[..., left], k[..., left + 1]
        values = monotone_cubic(nodes, factors, lengths) * self._trend(lengths)
        values = np.clip(values, np.minimum(*ends), np.maximum(*ends))
        if (outside := (lengths < nodes[0]) | (lengths > nodes[-1])).any():
            beyond = np.apply_along_axis(lambda row: polyline(nodes, row, lengths[outside]), -1, factors)
            values[..., outside] = beyond * self._trend(lengths[outside])
        return np.asarray(values)

    def _trend(self, lengths: Floats) -> Floats:
        return np.asarray(np.sqrt(lengths) / (1 - lengths / self.span))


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
        ends = np.array([np.outer(kinds.max_stress, unit_k), np.outer(kinds.min_stress, unit_k)]) + constant_k
        parts = np.array([unit_k, constant_k + 0 * unit_k])
        k_max, k_min = ends.max(axis=0), ends.min(axis=0)
        return cls(lengths, k_max, k_min, shares, kinds.max_stress, span, min_stress=kinds.min_stress, parts=parts)

    def at(self, lengths: Floats) -> KCycle:
        unit_k, constant_k = self._interpolate(self.parts, lengths)
        ends = np.outer(self.max_stress, unit_k) + constant_k, np.outer(self.min_stress, unit_k) + constant_k
        return KCycle(
            np.maximum(*ends), np.minimum(*ends), lengths, self.max_stress[:, None], *self._tip_temperatures(lengths)
        )

    def only(self, nodes: np.ndarray) -> Self:
        return replace(super().only(nodes), parts=self.parts[:, nodes])
