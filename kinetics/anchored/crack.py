"""Damage stepping anchored on a growth law. The path's next piece breaks by whichever comes first:

    N_{i+1} = min(N_i + ∫ dl / Σ share·rate,  max(N_i, U_{i+1}))

The tip grows through it at the anchored rate, or the material there has lived the U cycles that it would last with
no crack in the part. So initiation is the first step of a part with no crack, and a flaw never lengthens a life.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from striation.kinetics.anchored.tips import TipCycles, TipTable
from striation.kinetics.damage.strain_table import StrainTable
from striation.kinetics.laws.path_growth import (
    ENDLESS_RATE,
    INTERVALS,
    crossing_cycles,
    first_length,
    nodes_of,
    with_early_steps,
)
from striation.kinetics.layers import Layers
from striation.kinetics.life import Life, Stop, shares_of
from striation.materials.elasticity import Floats
from striation.materials.growth.law import GrowthLaw
from striation.materials.strain_life import LifeCurve


@dataclass(frozen=True, eq=False)
class Wear:
    """What one regime does to the part with no crack."""

    table: StrainTable
    """A row for each kind of cycle, against the depth below the mouth."""
    lives: Layers[LifeCurve]
    shares: Floats

    def damage(self, places: Floats, amplitude: Floats) -> Floats:
        """(kind of cycle, place)"""
        return np.asarray(self.shares[: len(amplitude), None] * self.lives.damage_per_cycle(amplitude, places))


@dataclass(frozen=True, eq=False)
class Uncracked:
    wear: Sequence[Wear]
    """By regime; empty if it is not known."""
    first_crack: float

    def amplitudes(self, lengths: Floats) -> list[Floats]:
        """Where a first crack would have to start, to reach these lengths."""
        return [own.table.at_distances(np.maximum(lengths - self.first_crack, 0)) for own in self.wear]

    def damage(self, lengths: Floats, amplitudes: Sequence[Floats]) -> Floats:
        """(regime, length). Past the first crack an amplitude below all tests is harmless, or none could arrest."""
        rows, places = [], np.where(lengths > self.first_crack, lengths, 0)
        for own, amplitude in zip(self.wear, amplitudes, strict=True):
            tested = np.array([life.tested_amplitudes[0] for life in own.lives.items])[own.lives.index(places)]
            rows.append(np.sum(own.damage(places, amplitude), axis=0, where=(amplitude >= tested) | (places == 0)))
        return np.reshape(rows, (len(rows), len(lengths)))

    def cycles(self, lengths: Floats, amplitudes: Sequence[Floats]) -> Floats:
        """U"""
        damage = self.damage(lengths, amplitudes).sum(axis=0)
        return np.asarray(np.divide(1, damage, out=np.full(len(lengths), np.inf), where=damage > 0))


@dataclass(frozen=True, eq=False)
class AnchoredLife(Life):
    worn_out: NDArray[np.bool_]
    """For each step, whether the uncracked material's own life ended it."""

    @property
    def middles(self) -> Floats:
        return np.asarray((self.lengths[1:] + self.lengths[:-1]) / 2)

    @property
    def growth_steps(self) -> Floats:
        """The cycles of the steps that the anchor's rate decided."""
        return np.asarray(np.diff(self.cycles) * ~self.worn_out)


@dataclass(frozen=True, eq=False)
class AnchoredCrack:
    tables: Sequence[TipTable]
    """By regime."""
    laws: Layers[GrowthLaw]
    uncracked: Uncracked

    def rates(self, tips: TipCycles) -> Floats:
        """(term, kind of cycle, length)"""
        weights = self.laws.weights(tips.elastic.crack_length)
        return np.asarray(sum(weight * tips.rates(law) for weight, law in zip(weights, self.laws.items, strict=True)))

    def regime_rates(self, tips: Sequence[TipCycles]) -> Floats:
        """(regime, length), per cycle of all regimes."""
        return np.array(
            [table.k.shares @ self.rates(own).sum(axis=0) for table, own in zip(self.tables, tips, strict=True)]
        )

    def rate(self, lengths: Floats) -> Floats:
        return np.asarray(self.regime_rates([table.at(lengths) for table in self.tables]).sum(axis=0))

    def grow(self, initial: float, final: float) -> AnchoredLife:
        if final == initial:
            return AnchoredLife(np.array([initial]), np.zeros(1), "final-length", np.zeros(0, dtype=np.bool_))
        edges = self._edges(initial, final)
        if initial:
            steps = crossing_cycles(edges, self.rate)
            steps[0] += self.laws.at(initial).incubation_cycles
        else:
            steps = np.r_[np.inf, crossing_cycles(edges[1:], self.rate)]
        cycles = earliest_cycles(steps, self.uncracked.cycles(edges[1:], self.uncracked.amplitudes(edges[1:])))
        reached = int(np.isfinite(cycles).sum())
        worn_out = cycles[1:reached] < cycles[: reached - 1] + steps[: reached - 1]
        stop: Stop = "final-length" if reached == len(edges) else "arrest"
        return AnchoredLife(edges[:reached], cycles[:reached], stop, worn_out)

    def interpolation_errors(self, life: AnchoredLife) -> Floats:
        """By the intervals between solved lengths: half of what straight pieces would change in the life."""
        solved, steps = self.tables[0].crack_lengths, life.growth_steps
        if len(solved) < 2 or not steps.any():
            return np.zeros(max(len(solved) - 1, 1))
        plain = replace(self, tables=[replace(table, curved=False) for table in self.tables])
        ours, theirs = (np.maximum(each.rate(life.middles), 1e-300) for each in (self, plain))
        change = steps * (ours - theirs) / (ours + theirs) / steps.sum()
        return np.asarray(np.histogram(life.middles, bins=solved, weights=change)[0])

    def regime_shares(self, life: AnchoredLife) -> list[float]:
        parts, ends = self.regime_rates([table.at(life.middles) for table in self.tables]), life.lengths[1:]
        if life.worn_out.any():
            parts = np.where(life.worn_out, self.uncracked.damage(ends, self.uncracked.amplitudes(ends)), parts)
        return shares_of(parts / np.maximum(parts.sum(axis=0), 1e-300) @ np.diff(life.cycles))

    def _edges(self, initial: float, final: float) -> Floats:
        """Past the first crack they are the same for every smaller flaw, so that those lives rank exactly."""
        first = min(max(initial, self.uncracked.first_crack), final)
        edges = with_early_steps(np.geomspace(first, final, INTERVALS + 1))
        if 0 < initial < first:
            edges = np.r_[with_early_steps(np.geomspace(initial, first, INTERVALS // 3)), edges]
        marks = [*nodes_of([table.k for table in self.tables]), *self.laws.edges]
        stalled = first_length(initial or first, final, lambda lengths: self.rate(lengths) < ENDLESS_RATE, marks)
        inside = [mark for mark in marks if edges[0] < mark < final]
        return np.unique(np.clip([initial, *edges, *inside, stalled or final], initial, final))


def earliest_cycles(steps: Floats, limits: Floats) -> Floats:
    """N_i along the last axis, from the cycles that growth needs for each step, and U at its end."""
    cycles = [np.zeros(steps.shape[:-1])]
    for step, limit in zip(np.moveaxis(steps, -1, 0), np.moveaxis(limits, -1, 0), strict=True):
        cycles.append(np.minimum(cycles[-1] + step, np.maximum(cycles[-1], limit)))
    return np.stack(cycles, axis=-1)
