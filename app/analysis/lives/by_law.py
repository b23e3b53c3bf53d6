"""Lives by growth laws in K: along the straight path, or of a front with a closed-form K."""

from dataclasses import replace
from typing import Any

import numpy as np

from striation.analysis.lives.outcome import Outcome
from striation.analysis.results.record import Contour
from striation.analysis.solving.lengths import first_crack
from striation.analysis.solving.solutions import Solutions
from striation.analysis.validity.arrest import k_arrest
from striation.analysis.validity.laws import constants_warnings, cycle_warnings, table_warnings, yielding_warning
from striation.case.case import Case, Regime
from striation.kinetics.laws.front_growth import FrontLife, RemoteCycles, grow_front
from striation.kinetics.laws.fronts import Front
from striation.kinetics.laws.k_sampling import law_rate, total_rate
from striation.kinetics.laws.k_table import KTable, NominalKTable
from striation.kinetics.laws.path_growth import ENDLESS_RATE, grow_by_law, highest_k, path_ahead
from striation.kinetics.layers import Layers
from striation.kinetics.path import CrackPath
from striation.materials.growth.law import MM_PER_M, GrowthLaw, weakest_basis

CONTOURS = 7
LISTED_LENGTHS = 7
CHECKED_STEPS = 300  # of a front's growth, against the law's range


class LawLives:
    def __init__(self, case: Case, path: CrackPath, solutions: Solutions) -> None:
        self._case, self._path, self._solutions = case, path, solutions

    def outcome(self, laws: Layers[GrowthLaw]) -> Outcome:
        case = self._case
        outcome = self._of_front(case.front, laws) if case.front else self._along_path(laws)
        hottest = [float(self._solutions.plans.temperatures(r, outcome.life.lengths).max()) for r in case.regimes]
        notes = [*outcome.warnings, *constants_warnings(case, laws, hottest)]
        return replace(
            outcome,
            warnings=[f"{laws.items[0].title}: {note}" for note in notes],
            incubation_cycles=min(law.incubation_cycles for law in laws.items) or None,
            rate_basis=weakest_basis(laws.items),
        )

    def k_table(self, regime: Regime, main: Outcome) -> KTable | None:
        """For the result. Of a front, K is that of its most loaded point."""
        front, life, kinds = self._case.front, main.life, regime.nominal
        if not (front and kinds and isinstance(life, FrontLife)):
            return self._solutions.k.table(regime)
        steps = np.searchsorted(life.lengths, np.linspace(life.lengths[0], life.lengths[-1], LISTED_LENGTHS))
        steps = np.unique(np.minimum(steps, len(life.lengths) - 1))
        k = np.array([front.unit_k(sizes).max() for sizes in life.sizes[steps]])
        return NominalKTable.of(life.lengths[steps], k, kinds, regime.kind_shares())

    def _along_path(self, laws: Layers[GrowthLaw]) -> Outcome:
        case = self._case
        tables = self._solutions.k.tables()
        life = grow_by_law(min(first_crack(case), self._path.final), self._path.final, tables, laws)
        room = np.minimum(life.lengths, case.section.span - life.lengths) if case.section else life.lengths
        cycles = [table.at(life.lengths) for table in tables]
        notes = [
            *yielding_warning(case, life.lengths, highest_k(tables, life.lengths), room),
            *cycle_warnings(laws, cycles),
            *table_warnings(case, life.lengths),
        ]
        if life.stop == "arrest":
            ahead = path_ahead(life.lengths[-1], self._path.final, tables)

            def passes(load: float) -> bool:
                return bool(total_rate(self._solutions.k.tables(load), law_rate(laws), ahead).min() >= ENDLESS_RATE)

            notes.insert(0, f"the {k_arrest(ahead[0], [table.at(ahead[:1]) for table in tables], passes)}")
        rates = [table.shares @ laws.rate(cycle, life.lengths) for table, cycle in zip(tables, cycles, strict=True)]
        return Outcome(life, notes, damage_shares=_shares(np.trapezoid(rates, life.cycles)))

    def _of_front(self, front: Front, laws: Layers[GrowthLaw]) -> Outcome:
        case = self._case
        rows = [(r.nominal.max_stress, r.nominal.min_stress, r.kind_shares()) for r in case.regimes if r.nominal]
        loads = RemoteCycles(*np.hstack(rows))
        life = grow_front(front, self._path.final, loads, laws)
        k_max = loads.max_stress.max() * np.array([front.unit_k(sizes).max() for sizes in life.sizes])
        notes = [
            *yielding_warning(case, life.lengths, k_max, np.array([front.room(sizes) for sizes in life.sizes])),
            *cycle_warnings(
                laws,
                [
                    loads.on(front, sizes)
                    for sizes in [*life.sizes[:: len(life.sizes) // CHECKED_STEPS + 1], life.sizes[-1]]
                ],
            ),
            *front.doubts(life.sizes),
        ]
        if life.stop == "arrest":
            stopped, places = loads.on(front, life.sizes[-1]), front.positions(life.sizes[-1])

            def passes(load: float) -> bool:
                return bool((loads.shares @ laws.rate(stopped.times(load), places)).max() >= 2 * ENDLESS_RATE)

            notes.insert(0, f"the {k_arrest(life.lengths[-1], [stopped], passes)}")
        history = [front.dimensions(sizes) for sizes in life.sizes]
        dimensions = {name: [float(step[name]) for step in history] for name in history[0]}
        middle = life.sizes[np.searchsorted(life.cycles, life.cycles[-1] / 2)]
        rates = [row[2] @ laws.rate(RemoteCycles(*row).on(front, middle), front.positions(middle)) for row in rows]
        shares = _shares(np.mean(rates, axis=1))
        return Outcome(life, notes, damage_shares=shares, dimensions=dimensions, contours=_contours(front, life))


def _shares(growth: Any) -> list[float]:
    return [float(part / max(np.sum(growth), 1e-300)) for part in growth]


def _contours(front: Front, life: FrontLife) -> list[Contour]:
    steps = np.unique(np.searchsorted(life.cycles, np.linspace(0, life.cycles[-1], CONTOURS)))
    steps[-1] = len(life.cycles) - 1
    return [
        Contour(cycles=life.cycles[step], x_mm=points[0].tolist(), y_mm=points[1].tolist())
        for step in steps
        if (points := front.contour(life.sizes[step])) is not None
    ]


def sheet_tables(case: Case, load: float) -> list[KTable]:
    """K of a through crack whose tips grow alike. A table carries √l itself, so one length is enough."""
    length, k = np.ones(1), np.array([np.sqrt(np.pi / MM_PER_M)])
    return [NominalKTable.of(length, k, r.nominal.times(load), r.kind_shares()) for r in case.regimes if r.nominal]
