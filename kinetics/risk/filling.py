"""The grid of each method, from solutions at a few loads.

Strength raises the K that a rate needs and the amplitude that a life needs, and leaves the toughness.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from operator import methodcaller

import numpy as np

from striation.kinetics.anchored.crack import AnchoredCrack
from striation.kinetics.anchored.tips import LEAST_YIELDING, TipCycles
from striation.kinetics.damage.stepping import DamageSource, step_damage
from striation.kinetics.laws.k_table import KTable
from striation.kinetics.laws.path_growth import ENDLESS_RATE
from striation.kinetics.layers import Layers
from striation.kinetics.path import CrackPath
from striation.kinetics.risk.grid import GridAxes, GrowthGrid
from striation.materials.elasticity import Floats
from striation.materials.growth.law import GrowthLaw
from striation.materials.interpolation import interpolate, quadratic_stencil

MOST_BEND = 0.7  # in the power of the load that the tip's strain follows

KAtLoad = Callable[[float], list[KTable]]


def bent(loads: Sequence[float], strains: Floats) -> bool:
    """Whether strains, as (load, …), are so far from a power of the load that three loads will not do."""
    powers = np.diff(np.log(strains[:, np.all(strains > 0, axis=0)]), axis=0) / np.diff(np.log(loads))[:, None]
    return len(powers) > 1 and bool(np.any(np.ptp(powers, axis=0) > MOST_BEND))


def law_grid(laws: Layers[GrowthLaw], k_at: KAtLoad, axes: GridAxes) -> GrowthGrid:
    middles, cycles = axes.middles, np.empty((len(axes.loads), len(axes.strengths), len(axes.middles)))
    for row, load in enumerate(axes.loads):
        loaded = [(table.shares, table.at(middles)) for table in k_at(load)]
        for column, strength in enumerate(axes.strengths):
            resisted = laws.map(methodcaller("for_k_over", strength))
            rate = sum(shares @ resisted.rate(cycle.times(1 / strength), middles) for shares, cycle in loaded)
            steps = np.diff(axes.edges) / np.maximum(rate, ENDLESS_RATE)
            cycles[row, column] = np.where(rate < ENDLESS_RATE, np.inf, steps)
    return GrowthGrid(axes, cycles)


def damage_grid(solved: Mapping[float, list[list[DamageSource]]], path: CrackPath, axes: GridAxes) -> GrowthGrid:
    """`solved` has the sources of each regime, by rising load."""
    # A tiny cycle inside a pass may be counted at one load and not at another.
    kinds = [kind for regime in zip(*solved.values(), strict=True) for kind in zip(*regime, strict=False)]
    levels, logs = list(solved), []
    for kind in kinds:
        first, tables = kind[0].table, [source.table for source in kind]
        rows = [interpolate(t.crack_lengths, t.at_distances(first.distances).T, first.crack_lengths).T for t in tables]
        logs.append(np.log(np.maximum(np.stack(rows, axis=-1), 1e-12)))

    def growth(load: float, strength: float) -> Floats:
        stencil = quadratic_stencil(np.log(levels), np.log([load]))
        # With one level left to go by, the amplitude follows the square of the load, as under small-scale yielding.
        factor = ((load / levels[0]) ** 2 if len(levels) == 1 else 1) / strength
        amplitudes = [factor * np.exp(log[..., stencil.nodes[0]] @ stencil.weights[0]) for log in logs]
        sources = [
            replace(kind[0], table=replace(kind[0].table, strain_amplitude=amplitude))
            for kind, amplitude in zip(kinds, amplitudes, strict=True)
        ]
        return _stepped(sources, path, axes.edges)

    return GrowthGrid(axes, np.array([[growth(load, strength) for strength in axes.strengths] for load in axes.loads]))


def _stepped(sources: Sequence[DamageSource], path: CrackPath, edges: Floats) -> Floats:
    """The cycles in each interval. Beyond an arrest, a longer flaw may still grow."""
    centres = edges + path.segment / 2
    alive = np.any([s.damage_per_cycle(s.table.first_segment(edges, path.segment), centres) for s in sources], axis=0)
    cycles, reached = np.full(len(edges) - 1, np.inf), -np.inf
    for index in np.flatnonzero(alive[:-1]):
        if edges[index] > reached:
            life = step_damage(replace(path, initial=float(edges[index])), sources)
            reached, inside = life.lengths[-1], (edges >= edges[index]) & (edges <= life.lengths[-1])
            cycles[index : index + inside.sum() - 1] = np.diff(np.interp(edges[inside], life.lengths, life.cycles))
    return cycles


def anchored_grid(cracks: Mapping[float, AnchoredCrack], k_at: KAtLoad, axes: GridAxes) -> GrowthGrid:
    levels, solved, middles = np.array(list(cracks)), list(cracks.values()), axes.middles
    loads, strengths, edges = axes.loads, axes.strengths, axes.edges
    tips = list(zip(*([table.solved_kinds(middles) for table in crack.tables] for crack in solved), strict=True))
    uncracked = list(zip(*(crack.uncracked.amplitudes(edges[1:]) for crack in solved), strict=False))
    base = solved[0] if uncracked else replace(solved[0], uncracked=replace(solved[0].uncracked, wear=()))

    def at(load: float, values: list[Floats]) -> Floats:
        """In log-log; with one level left to go by, in proportion."""
        kinds = min(map(len, values))  # a tiny cycle may be counted at one load and not at another
        logs = np.log(np.maximum(np.stack([own[:kinds] for own in values], axis=-1) / levels, 1e-12))
        return np.asarray(load * np.exp(interpolate(np.log(levels), logs, np.log([load]))[..., 0]))

    def tips_at(load: float, k: KTable, own: tuple[tuple[Floats, Floats], ...]) -> TipCycles:
        yielding = at(load, [bulk + LEAST_YIELDING for _, bulk in own]) - LEAST_YIELDING
        return TipCycles.of(k.at(middles), at(load, [equivalent for equivalent, _ in own]), np.maximum(yielding, 0))

    cycles, limits = np.empty((2, len(loads), len(strengths), len(middles)))
    for row, load in enumerate(loads.tolist()):
        loaded = [tips_at(load, k, own) for k, own in zip(k_at(load), tips, strict=True)]
        amplitudes = [at(load, list(own)) for own in uncracked]
        for column, strength in enumerate(strengths.tolist()):
            resisted = replace(base, laws=base.laws.map(methodcaller("for_k_over", strength)))
            rate = resisted.regime_rates([own.times(1 / strength) for own in loaded]).sum(axis=0)
            grows = (rate >= ENDLESS_RATE) & (edges[:-1] > 0)
            cycles[row, column] = np.where(grows, np.diff(edges) / np.maximum(rate, ENDLESS_RATE), np.inf)
            limits[row, column] = base.uncracked.cycles(edges[1:], [own / strength for own in amplitudes])
    return GrowthGrid(axes, cycles, limits)
