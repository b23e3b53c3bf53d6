"""The through crack of a part that is solved: its K, its limit loads, and how far along the path they are needed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from striation.analysis.cracks.collapse import CollapseLoads, LimitRatios, lr_tables
from striation.analysis.cracks.part_crack import LoggedK
from striation.analysis.cracks.through import ThroughCrack
from striation.analysis.solving.lengths import minor_regimes, sample_k, solved_lengths
from striation.analysis.solving.plans.logged import LogPlan
from striation.analysis.solving.plans.scheduled import SchedulePlan
from striation.analysis.solving.solves import Solves
from striation.case.case import MeshedCase
from striation.kinetics.assessment.points import LoadStates
from striation.kinetics.cycles.records import kind_counts
from striation.kinetics.engine.limits import AssessmentCurve, Collapse, Fracture
from striation.kinetics.engine.model import CrackModel
from striation.kinetics.laws.k_table import interpolated_k
from striation.kinetics.life import Life
from striation.kinetics.path import CrackPath
from striation.materials.elasticity import Floats
from striation.materials.growth.law import MM_PER_M
from striation.materials.interpolation import straight
from striation.meshing.converged import CLEARANCE
from striation.solver.cracks.lengths import spaced_lengths

REACH = 0.9  # of the way across the part, as far as which a critical length is sought
LR_INTERVALS = 4
LOW_LR, STEADY_LR = 0.3, 0.01
"""An Lr that is this low, and rises this little along the path, is solved only roughly and at the path's two ends."""
TEMPERATURE_PLACES = 300  # along the path


@dataclass(frozen=True, eq=False, kw_only=True)
class SectionCrack(ThroughCrack):
    case: MeshedCase
    collapse: CollapseLoads
    beyond_path: "SectionCrack | None" = None
    """The same crack solved on to its critical length, for the assessment."""
    lr: Sequence[LimitRatios] = ()

    @classmethod
    def of(cls, case: MeshedCase, solves: Solves, loads: tuple[float, float] = (1.0, 1.0)) -> Self:
        """Solve K as far along the path as the section stands under the lowest of these load factors."""
        crack = cls(case=case, solves=solves, paired=case.pairs_by_k, collapse=CollapseLoads(case, solves, loads))
        crack = crack._with_k(crack.ending([Collapse(crack)], loads[0])[0], loads[0])
        return replace(crack, beyond_path=crack._assessed_to_critical(loads[0])) if case.failure_curve else crack

    @property
    def assessed(self) -> CrackModel:
        return self.beyond_path or self

    @property
    def assessed_reach(self) -> float:
        return max(self.case.path.final, 0 if self.case.is_estimate else REACH * self.case.span)

    @property
    def checks_collapse(self) -> bool:
        return all(material.flow_stress for material in self.case.materials)

    @property
    def least_sample(self) -> float:
        case = self.case
        meshed = 0 if case.model.anchored else CLEARANCE * case.path.segment
        return max(super().least_sample, meshed, 0.2 * case.span * bool(case.section.mouth_length))

    def for_samples(self, shortest: float, loads: Floats) -> Self:
        case = self.case.from_length(shortest)
        return self.of(case, Solves.of(case, self.solves.workers), (float(loads.min()), float(loads.max())))

    def solve_tips(self, path: CrackPath, lengths: tuple[float, ...] | None) -> None:
        """A regime that hardly grows the crack, as far as its K tells, starts with fewer of our own lengths."""
        every, plans = solved_lengths(replace(self.case, lengths=lengths), path), self.solves.plans.solved
        few = every
        if self.case.solves_roughly_first and lengths is None and not self.case.section.joints:
            cracks = [length for length in every if length]
            few = sorted({every[0], cracks[0], cracks[len(cracks) // 2], cracks[-1]})
        minor = minor_regimes(self.k_tables) if few != every else [False] * len(plans)
        self.solves.cyclic.add_each(
            [(plan, at) for plan, is_minor in zip(plans, minor, strict=True) for at in (few if is_minor else every)]
        )

    def tip_lengths_beside(self, known: Sequence[float]) -> tuple[float, ...] | None:
        lengths, first = [length for length in known if length], self.case.first_meshed
        if lengths and self.case.path.initial and first < lengths[0]:
            lengths += spaced_lengths(first, lengths[0], self.case.span, math.ceil(math.log(lengths[0] / first) / 0.5))
        return tuple(self.case.tip_lengths.meshable(lengths)) or None

    def load_states(self, sizes: Floats) -> list[LoadStates]:
        """Every instant is judged where Lr or the toughness changes from one to the next."""
        if not (self.lr or self.case.toughness_varies):
            return super().load_states(sizes)
        lengths, k, regimes = self._cracked(sizes), self.solves.k, self.case.regimes
        strength = min(material.yield_stress or 1.0 for material in self.materials.items)
        states = [state for state in super().load_states(sizes) if not regimes[state.regime].has_loads]
        for number, (plan, (origins, temperatures)) in enumerate(
            zip(self.solves.plans.loaded, self._instants, strict=True)
        ):
            service, primary, residual = (
                interpolated_k(np.array(k.lengths), rows, lengths, k.span).T[:, None] for rows in origins
            )
            temperature = straight(self._temperature_places, temperatures, sizes[:, 0]).T[:, None]
            lr = self.lr[number].at(sizes[:, 0]).T[:, None] if self.lr else 0.0
            yield_k = strength * np.sqrt(np.pi * np.maximum(sizes, 1e-9) / MM_PER_M)[..., None]
            index = regimes.index(plan.regime)
            states.append(
                LoadStates(index, sizes, service, temperature, residual, primary, lr, yield_k, plan.continuous)
            )
        return states

    def collapse_ratio(self, sizes: Floats) -> Floats:
        return self.collapse.ratio(sizes[:, 0]) if self.checks_collapse else np.zeros(len(sizes))

    def collapse_site(self, sizes: Floats) -> str:
        return self.collapse.site(float(sizes[0]))

    def k_history(self, plan: SchedulePlan, life: Life) -> tuple[Floats, Floats]:
        solved = self.solves.k.solved[plan.regime]
        first = life.lengths[0] or math.sqrt(solved.lengths[0] * solved.lengths[-1])
        columns = [int(np.abs(solved.lengths - length).argmin()) for length in (first, life.lengths[-1])]
        return solved.lengths[columns], plan.k_by_instant(solved).T[columns]

    def logged_k(self, plan: LogPlan, sizes: Floats) -> LoggedK:
        solved, checks = self.solves.k.solved[plan.regime], []
        for length, cycles in zip(solved.lengths.tolist(), plan.counted(solved), strict=True):
            every = np.array(np.broadcast_arrays(cycles.high, cycles.low, 1.0))
            checks.append((length, every, np.array([*cycles.kinds[:2], kind_counts(cycles.instants)])))
        return LoggedK(plan.k_history(solved, float(sizes[0])), float(sizes[0]), checks)

    @cached_property
    def _temperature_places(self) -> Floats:
        return np.linspace(self.case.path.initial, self.case.path.final, TEMPERATURE_PLACES)

    @cached_property
    def _instants(self) -> list[tuple[tuple[Floats, Floats, Floats], Floats]]:
        """For each regime with loads: K by its origin at the solved lengths, and the temperature along the path."""
        k, places = self.solves.k, self._temperature_places
        return [(k.by_origin(plan, bool(self.lr)), plan.temperatures(places)) for plan in self.solves.plans.loaded]

    def _with_k(self, path: CrackPath, load: float) -> Self:
        """Solve K along a path, as finely as the life up to any fracture needs."""
        sampled = sample_k(self.case, path, self.solves, lambda: replace(self)._unbroken(load))
        return replace(self, sampled_k=sampled)

    def _unbroken(self, load: float) -> float:
        """Return the length at which K reaches the toughness, or else the last at which it is solved."""
        return min(self.ending([Fracture(self)], load)[0].final, self.solves.k.lengths[-1])

    def _assessed_to_critical(self, load: float) -> Self:
        """Solve K and Lr from the first crack to the curve, even where that is past the final length."""
        known = tuple(self.solves.k.lengths)
        case = replace(self.case, path=replace(self.case.path, final=self.assessed_reach), lengths=known)
        crack = replace(self, case=case)._with_lr(load)
        if crack._critical(load) < known[-1] or known[-1] >= case.path.final:
            return crack
        further = replace(crack, solves=Solves.of(case, self.solves.workers), lr=())
        return further._with_k(case.path, load)._with_lr(load)

    def _with_lr(self, load: float) -> Self:
        """Solve Lr as far as K is solved and under the toughness, since the curve is met no later than that."""
        case, first = self.case, min(self.first_crack, self.case.path.final)
        last = min(1.01 * self._unbroken(load), self.solves.k.lengths[-1], case.path.final)
        wanted = spaced_lengths(
            min(max(first, min(case.first_meshed, last / 2)), 0.99 * last), last, case.span, LR_INTERVALS
        )
        ends = lr_tables(case, self.solves, [wanted[0], wanted[-1]], rough=case.model.refinement == 1)
        low = all(table.ratios.max() <= LOW_LR and np.ptp(table.ratios, axis=-1).max() <= STEADY_LR for table in ends)
        known = self.solves.k.lengths[-1]
        if low or (known < case.path.final and replace(self, lr=ends)._critical(load) >= known):
            return replace(self, lr=ends)  # in the second case K must first be solved further
        crack = replace(self, lr=lr_tables(case, self.solves, wanted))
        critical = crack._critical(1.0)
        if critical >= last or np.abs(crack.lr[0].lengths / max(critical, first) - 1).min() < 0.02:
            return crack
        return replace(crack, lr=lr_tables(case, self.solves, [*wanted, float(f"{critical:.3g}")]))

    def _critical(self, load: float) -> float:
        """Return the length at which the crack meets the assessment's curve, or else the end of its path."""
        curve = self.case.failure_curve
        return self.ending([AssessmentCurve(self, curve)] if curve else [], load)[0].final
