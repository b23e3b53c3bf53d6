"""A case solved under a few multiples of its service loads, and the grid of growth that they give."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from striation.analysis.lives.anchored_crack import anchored_crack
from striation.analysis.lives.by_damage import damage_sources
from striation.analysis.lives.by_law import sheet_tables
from striation.analysis.lives.ends.collapse import standing_path
from striation.analysis.lives.life_curves import life_curves
from striation.analysis.solving.lengths import sample_k, solved_lengths
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.strains import Strains
from striation.analysis.solving.workers import Workers
from striation.case.case import Case, FrontCase, MeshedCase
from striation.kinetics.anchored.crack import AnchoredCrack
from striation.kinetics.damage.length_errors import AMPLITUDE_POWER
from striation.kinetics.damage.stepping import DamageSource
from striation.kinetics.laws.k_table import KTable
from striation.kinetics.risk.filling import KAtLoad, anchored_grid, bent, damage_grid, law_grid
from striation.kinetics.risk.grid import GridAxes, GrowthGrid
from striation.materials.elasticity import Floats

SOLVED_TAIL = 0.001  # of the loads, at each end, for which the solved levels are extrapolated


@dataclass(frozen=True, eq=False)
class Level:
    load: float
    k_tables: KAtLoad
    """Under a further factor on the service loads."""
    sources: list[list[DamageSource]]
    """By regime."""
    anchored: AnchoredCrack | None = None

    @property
    def tip_strains(self) -> Floats:
        """To any scale."""
        if crack := self.anchored:
            return np.asarray(crack.rate(crack.tables[0].crack_lengths[:1]) ** AMPLITUDE_POWER)
        return np.array([own[0].table.strain_amplitude[0, 0] for own in self.sources])


class Levels:
    def __init__(self, case: Case, loads: Sequence[float], depth: int, workers: Workers) -> None:
        """More are solved between the rising `loads` where those will not do, as near general yielding."""
        self._case, levels = case, {load: _level(case.times(load), load, depth, workers) for load in loads}
        if bent(loads, np.array([level.tip_strains for level in levels.values()])):
            between = np.sqrt(np.multiply(loads[1:], loads[:-1])).round(3).tolist()
            levels |= {load: _level(case.times(load), load, depth, workers) for load in between}
        self._levels = [levels[load] for load in sorted(levels)]

    def k_at(self, load: float) -> list[KTable]:
        """The lightest level stands longest, so its tables reach furthest."""
        return self._levels[0].k_tables(load / self._levels[0].load)

    def grid(self, axes: GridAxes) -> GrowthGrid:
        if cracks := {level.load: level.anchored for level in self._levels if level.anchored}:
            return anchored_grid(cracks, self.k_at, axes)
        if self._case.model.steps_damage:
            return damage_grid({level.load: level.sources for level in self._levels}, self._case.path, axes)
        return law_grid(self._case.laws[self._case.model.method], self.k_at, axes)


def _level(case: Case, load: float, depth: int, workers: Workers) -> Level:
    solves = Solves.of(case, workers)
    path, strains = standing_path(case, solves), Strains(case, solves, depth)
    sample_k(case, path, solves)
    if not case.model.steps_damage:
        return Level(load, partial(sheet_tables, case) if isinstance(case, FrontCase) else solves.k.tables, [])
    if isinstance(case, MeshedCase):
        solves.cyclic.add(solved_lengths(case, path))
    if case.model.anchored:
        return Level(load, solves.k.tables, [], anchored_crack(strains))
    sources = [damage_sources(own, strains, life_curves(case, solves.plans[own], case.path)) for own in case.regimes]
    return Level(load, solves.k.tables, sources)
