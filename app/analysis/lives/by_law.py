"""Lives by a growth law in K: along the straight path, or of a front with a closed-form K."""

from dataclasses import dataclass, replace

import numpy as np

from striation.analysis.lives.outcome import Outcome
from striation.analysis.result import Contour
from striation.analysis.solving.solves import Solves
from striation.case.case import Case, FrontCase
from striation.case.regimes import EndStress, Pairs, Regime
from striation.kinetics.laws.front_growth import FrontLife, RemoteCycles, grow_front
from striation.kinetics.laws.fronts import Front
from striation.kinetics.laws.k_table import KTable, NominalKTable
from striation.kinetics.laws.path_growth import grow_by_law, law_rate, total_rate
from striation.kinetics.layers import Layers
from striation.kinetics.life import shares_of
from striation.kinetics.path import CrackPath
from striation.materials.elasticity import Floats
from striation.materials.growth.law import MM_PER_M, GrowthLaw, weakest_basis

CONTOURS = 7
LISTED_LENGTHS = 7


@dataclass(frozen=True, eq=False, kw_only=True)
class LawOutcome(Outcome):
    laws: Layers[GrowthLaw]
    solves: Solves


@dataclass(frozen=True, eq=False, kw_only=True)
class PathOutcome(LawOutcome):
    final: float
    """Of the path on which the section stands."""


@dataclass(frozen=True, eq=False, kw_only=True)
class FrontOutcome(LawOutcome):
    front: Front
    loads: RemoteCycles
    sizes: Floats
    """(step, moving point)"""

    def k_table(self, regime: EndStress) -> KTable:
        """Of the most loaded point, at a few steps."""
        lengths = self.life.lengths
        steps = np.searchsorted(lengths, np.linspace(lengths[0], lengths[-1], LISTED_LENGTHS))
        steps = np.unique(np.minimum(steps, len(lengths) - 1))
        k = np.array([self.front.unit_k(sizes).max() for sizes in self.sizes[steps]])
        return NominalKTable.of(lengths[steps], k, regime.cycles, regime.kind_shares())


def law_life(case: Case, path: CrackPath, solves: Solves, method: str) -> LawOutcome:
    laws = case.laws[method]
    found = _of_front(case, path, solves, laws) if isinstance(case, FrontCase) else _on_path(case, path, solves, laws)
    incubation = min(law.incubation_cycles for law in laws.items) or None
    return replace(found, incubation_cycles=incubation, rate_basis=weakest_basis(laws.items))


def sheet_tables(case: FrontCase, load: float) -> list[KTable]:
    """K of a through crack whose tips grow alike. A table carries √l itself, so one length is enough."""
    length, k = np.ones(1), np.array([np.sqrt(np.pi / MM_PER_M)])
    return [
        replace(
            NominalKTable.of(length, k, own.cycles.times(load), own.kind_shares()),
            temperatures=_temperatures(case, own),
        )
        for own in case.end_stresses
    ]


def _temperatures(case: FrontCase, regime: Regime) -> Floats:
    """The lowest and the highest, as a column."""
    paired = [own.temperature for own in case.regimes if own.paired_share and isinstance(regime, Pairs)]
    return np.array([[min(paired, default=regime.temperature)], [regime.temperature]])


def _on_path(case: Case, path: CrackPath, solves: Solves, laws: Layers[GrowthLaw]) -> LawOutcome:
    tables = solves.k.tables()
    life = grow_by_law(min(case.first_crack, path.final), path.final, tables, laws)
    growth = np.trapezoid([total_rate([table], law_rate(laws), life.lengths) for table in tables], life.cycles)
    return PathOutcome(life, damage_shares=shares_of(np.asarray(growth)), laws=laws, solves=solves, final=path.final)


def _of_front(case: FrontCase, path: CrackPath, solves: Solves, laws: Layers[GrowthLaw]) -> LawOutcome:
    front = case.front
    rows = [
        np.broadcast_arrays(own.cycles.max_stress, own.cycles.min_stress, own.kind_shares(), *_temperatures(case, own))
        for own in case.end_stresses
    ]
    loads = RemoteCycles(*np.hstack(rows))
    life = grow_front(front, path.final, loads, laws)
    history = [front.dimensions(sizes) for sizes in life.sizes]
    middle = life.sizes[np.searchsorted(life.cycles, life.cycles[-1] / 2)]
    rates = [RemoteCycles(*row).rates(front, middle, laws) for row in rows]
    return FrontOutcome(
        life,
        damage_shares=shares_of(np.mean(rates, axis=1)),
        dimensions={name: [float(step[name]) for step in history] for name in history[0]},
        contours=_contours(front, life),
        laws=laws,
        solves=solves,
        front=front,
        loads=loads,
        sizes=life.sizes,
    )


def _contours(front: Front, life: FrontLife) -> list[Contour]:
    steps = np.unique(np.searchsorted(life.cycles, np.linspace(0, life.cycles[-1], CONTOURS)))
    steps[-1] = len(life.cycles) - 1
    return [
        Contour(cycles=life.cycles[step], x_mm=points[0].tolist(), y_mm=points[1].tolist())
        for step in steps
        if (points := front.contour(life.sizes[step])) is not None
    ]
