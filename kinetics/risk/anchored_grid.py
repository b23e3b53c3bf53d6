"""Anchored growth on a grid of loads and strengths, from solutions at a few loads."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from striation.kinetics.anchored.crack import AnchoredCrack
from striation.kinetics.anchored.tips import LEAST_YIELDING, TipCycles
from striation.kinetics.laws.k_table import KTable
from striation.kinetics.laws.path_growth import ENDLESS_RATE
from striation.kinetics.risk.sampling import GrowthGrid
from striation.materials.elasticity import Floats
from striation.materials.interpolation import interpolate


def anchored_grid(
    cracks: Mapping[float, AnchoredCrack],
    k_at: Callable[[float], list[KTable]],
    loads: Floats,
    strengths: Floats,
    edges: Floats,
) -> GrowthGrid:
    """Strength raises the K that a rate needs and the amplitude that a life needs, and leaves the toughness."""
    levels, solved, middles = np.array(list(cracks)), list(cracks.values()), (edges[1:] + edges[:-1]) / 2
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
            laws = tuple(replace(law, toughness=law.toughness / strength) for law in base.laws.items)
            resisted = replace(base, laws=replace(base.laws, items=laws))
            rate = resisted.regime_rates([own.times(1 / strength) for own in loaded]).sum(axis=0)
            grows = (rate >= ENDLESS_RATE) & (edges[:-1] > 0)
            cycles[row, column] = np.where(grows, np.diff(edges) / np.maximum(rate, ENDLESS_RATE), np.inf)
            limits[row, column] = base.uncracked.cycles(edges[1:], [own / strength for own in amplitudes])
    return GrowthGrid(loads, strengths, edges, cycles, limits)
