"""Lives by growth laws in K: along the straight path, or of a front with a closed-form K."""

from dataclasses import replace

import numpy as np

from striation.analysis.law_validity import cycle_warnings, law_warnings, table_warnings, yielding_warning
from striation.analysis.outcome import Outcome
from striation.analysis.result import Contour
from striation.analysis.solutions import Solutions
from striation.case.case import Case, Regime
from striation.kinetics.front_growth import FrontLife, RemoteCycles, grow_front
from striation.kinetics.fronts import Front
from striation.kinetics.k_growth import grow_by_law, highest_k
from striation.kinetics.k_table import KTable
from striation.kinetics.layers import Layers
from striation.kinetics.path import CrackPath
from striation.materials.growth import GrowthLaw

CONTOURS = 7
LISTED_LENGTHS = 7


class LawLives:
    def __init__(self, case: Case, path: CrackPath, solutions: Solutions) -> None:
        self._case, self._path, self._solutions = case, path, solutions

    def outcome(self, laws: Layers[GrowthLaw]) -> Outcome:
        outcome = self._of_front(self._case.front, laws) if self._case.front else self._along_path(laws)
        notes = [
            f"{laws.items[0].title}: {note}"
            for note in (*outcome.warnings, *law_warnings(self._case, laws, outcome.life))
        ]
        return replace(
            outcome, warnings=notes, incubation_cycles=min(law.incubation_cycles for law in laws.items) or None
        )

    def k_table(self, regime: Regime, main: Outcome) -> KTable | None:
        """For the result. Of a front, K is that of its most loaded point."""
        front, life = self._case.front, main.life
        if not (front and regime.load and isinstance(life, FrontLife)):
            return self._solutions.k_table(regime)
        steps = np.searchsorted(life.lengths, np.linspace(life.lengths[0], life.lengths[-1], LISTED_LENGTHS))
        steps = np.unique(np.minimum(steps, len(life.lengths) - 1))
        k = np.array([[front.unit_k(sizes).max() for sizes in life.sizes[steps]]])
        high, low = regime.load.max_stress, regime.load.min_stress
        return KTable(life.lengths[steps], high * k, low * k, np.array([regime.share]), np.array([high]))

    def _along_path(self, laws: Layers[GrowthLaw]) -> Outcome:
        case = self._case
        tables = [table for regime in case.regimes if (table := self._solutions.k_table(regime))]
        life = grow_by_law(self._path.initial, self._path.final, tables, laws)
        room = np.minimum(life.lengths, case.section.span - life.lengths) if case.section else life.lengths
        notes = [
            *yielding_warning(case, life.lengths, highest_k(tables, life.lengths), room),
            *cycle_warnings(laws, [table.at(life.lengths) for table in tables]),
            *table_warnings(case, life.lengths),
        ]
        return Outcome(life, notes)

    def _of_front(self, front: Front, laws: Layers[GrowthLaw]) -> Outcome:
        case = self._case
        rows = [(r.load.max_stress, r.load.min_stress, r.share) for r in case.regimes if r.load]
        loads = RemoteCycles(*np.array(rows).T)
        life = grow_front(front, self._path.final, loads, laws)
        k_max = loads.max_stress.max() * np.array([front.unit_k(sizes).max() for sizes in life.sizes])
        notes = [
            *yielding_warning(case, life.lengths, k_max, np.array([front.room(sizes) for sizes in life.sizes])),
            *cycle_warnings(laws, [loads.on(front, sizes) for sizes in life.sizes[[0, -1]]]),
            *front.doubts(life.sizes),
        ]
        history = [front.dimensions(sizes) for sizes in life.sizes]
        dimensions = {name: [float(step[name]) for step in history] for name in history[0]}
        return Outcome(life, notes, dimensions=dimensions, contours=_contours(front, life))


def _contours(front: Front, life: FrontLife) -> list[Contour]:
    steps = np.unique(np.searchsorted(life.cycles, np.linspace(0, life.cycles[-1], CONTOURS)))
    steps[-1] = len(life.cycles) - 1
    return [
        Contour(cycles=life.cycles[step], x_mm=points[0].tolist(), y_mm=points[1].tolist())
        for step in steps
        if (points := front.contour(life.sizes[step])) is not None
    ]
