"""A log: K at every instant from that at a few, counted at each length.

What needs whole states of the part, as collapse and the assessment do, gets those of its key instants.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar

import numpy as np

from striation.analysis.solving.plans.plan import ByLength, KByRegime, Reading, SolvedK
from striation.analysis.solving.plans.scheduled import SchedulePlan
from striation.case.regimes import Logged
from striation.kinetics.cycles.groups import CycleGroups
from striation.kinetics.cycles.records import RecordCycles, loop_instants
from striation.kinetics.laws.k_table import KTable
from striation.materials.elasticity import Floats
from striation.solver.loads.kinds import LoadCycle
from striation.solver.records.key_instants import KeyInstants
from striation.solver.records.states import RecordStates

COURSES_AT_ONCE = 8_000_000  # values


@dataclass(frozen=True, eq=False)
class LogPlan(SchedulePlan):
    regime: Logged
    states: RecordStates
    key: KeyInstants
    at_mouth: Floats
    """The uncracked part's opening stress, at the solved instants."""
    _counted: dict[bytes, RecordCycles] = field(default_factory=dict)
    _groups: dict[tuple[float, bool], CycleGroups] = field(default_factory=dict)
    grouping_errors: list[float] = field(default_factory=list)

    continuous: ClassVar[bool] = False

    @property
    def representative(self) -> LoadCycle:
        return self.cycle_at(self.key.extreme)

    @property
    def passes(self) -> float:
        return self.regime.passes * self.key.gain

    def cycle_at(self, instants: np.ndarray) -> LoadCycle:
        return self._loaded(self._expanding(self.states.cycle(instants, self.regime.temperature)))

    def k_instants(self) -> tuple[LoadCycle, Floats]:
        return self._from_rest(self._expanding(self.states.cycle(self.states.solved, self.regime.temperature)))

    def by_instant(self, solved: Floats) -> Floats:
        return np.concatenate([np.tensordot(self._key_weights, solved[:-1], 1), solved[-1:]])

    def k_by_instant(self, k: SolvedK, load: float = 1.0) -> Floats:
        return np.asarray(load * self.regime.load_factor * self._key_weights @ k.service + k.rest)

    def counted(self, k: SolvedK) -> list[RecordCycles]:
        """At each solved length, with no factor on the load."""
        columns = {own.tobytes(): own for own in (k.service + k.rest).T}
        new, step = (
            [key for key in columns if key not in self._counted],
            max(COURSES_AT_ONCE // len(self.states.times), 2),
        )
        for some in (new[first : first + step] for first in range(0, len(new), step)):
            courses = self.states.courses(np.column_stack([columns[key] for key in some]))
            self._counted.update(zip(some, map(RecordCycles.of, courses), strict=True))
        return [self._counted[own.tobytes()] for own in (k.service + k.rest).T]

    def counted_near(self, solved: KByRegime, length: float) -> RecordCycles:
        k = solved[self.regime]
        return self.counted(k)[int(np.abs(k.lengths - length).argmin())]

    def k_table(self, solved: KByRegime, load: float) -> KTable:
        k, factor = solved[self.regime], load * self.regime.load_factor
        high, low = (np.array([own.kinds[end] for own in self.counted(k)]).T for end in (0, 1))
        stresses = self.peak_stress(load) * high[:, 0] / (high[0, 0] or 1)
        high, low = (np.asarray(k.rest + factor * (own - k.rest), dtype=np.float64) for own in (high, low))
        return KTable(
            k.lengths,
            high,
            low,
            self.regime.kind_shares(len(high)),
            np.asarray(stresses, dtype=np.float64),
            self.case.span,
        )

    def sequence(self, k: KByRegime, length: float) -> Floats:
        own = self.counted_near(k, length)
        return np.asarray(
            (np.array([own.high, own.low])[:, np.argsort(own.peaks)] - own.low[0])
            / max(own.high[0] - own.low[0], 1e-300)
        )

    def cycles(self, k: KByRegime, length: float, by_mean: bool = False) -> list[LoadCycle]:
        solved = k.get(self.regime) if length else None
        answers = (
            (solved.service + solved.rest)[:, np.abs(solved.lengths - length).argmin()] if solved else self.at_mouth
        )
        own = RecordCycles.of(course := self.states.courses(answers[:, None])[0])
        groups = self._groups[length, by_mean] = CycleGroups(own, by_mean or self.needs_mean)
        ends = np.column_stack([own.peaks, own.valleys])[groups.members]
        return [self.cycle_at(loop_instants(course, *pair) if self.regime.heated else pair) for pair in ends]

    def by_kind(self, solved: ByLength, read: Reading, by_mean: bool = False, inner: bool = True) -> Floats:
        columns = []
        for length, solutions in solved.items():
            groups, readings = self._groups[length, by_mean], np.array([read(own, length) for own in solutions])
            self.grouping_errors.append(groups.error(readings))
            columns.append(groups.of_kinds(readings))
        return np.array(columns).swapaxes(0, 1)

    @cached_property
    def _key_weights(self) -> Floats:
        return self.states.weights(self.key.instants)
