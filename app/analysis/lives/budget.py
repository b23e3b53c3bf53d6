"""The error budget of an anchored life: what each solve weighs in it, and which are worth solving again in full."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from striation.analysis.cracks.anchored import AnchoredCrack
from striation.analysis.cracks.section import SectionCrack
from striation.analysis.cracks.solved_tips import SolvedTips
from striation.analysis.solving.cyclic import SolvedCycle
from striation.kinetics.anchored.wake import SMALL_SCALE
from striation.kinetics.damage.length_errors import errors_by_k
from striation.kinetics.engine.sensitivity import Sensitivity
from striation.kinetics.life import Life
from striation.materials.elasticity import Floats

ROUGH_ALLOWANCE = 0.015  # of the life, for all solves that stay rough
LENGTHS_ALLOWANCE = 0.008  # of the life, for one regime's interpolation between its solved lengths
LEAST_GROWTH_SHARE = 1 / 3  # growth counts for this much at least, as life left and inspections rest on it alone
REFINED_AT_ONCE = 2
PROBE = 0.01  # the relative change in a solve by which its weight is found
K_ERROR_SHARE = 0.25  # K itself is known between the lengths, and only the yielding that follows it is not


@dataclass(frozen=True, eq=False)
class ErrorBudget:
    crack: SectionCrack
    tips: SolvedTips
    life: Life
    sensitivity: Sensitivity
    speeds: Floats

    @classmethod
    def of(cls, crack: SectionCrack, tips: SolvedTips, life: Life) -> Self:
        model = AnchoredCrack(crack, {1.0: tips})
        sensitivity = Sensitivity.of(life, model.first_crack)
        return cls(crack, tips, life, sensitivity, sensitivity.speeds(model.rate))

    @property
    def growth_emphasis(self) -> float:
        """The factor on the errors of growth in deciding what to solve, where initiation takes most of the life."""
        return max(LEAST_GROWTH_SHARE / (float(self.sensitivity.growth_shares.sum()) or 1), 1)

    def length_errors(self, number: int) -> Floats:
        """Return the share of the life that interpolation may cost, by the intervals between one regime's lengths.

        It is half of what straight interpolation would change. Where the tip yields, more may hide between the lengths,
        and the K that is known there shows how much.
        """
        table, life = self.tips.tables[number], self.life
        if len(solved := table.crack_lengths) < 2:
            return np.zeros(1)
        changes = self._changes(self.tips.with_table(number, replace(table, curved=False))) / 2
        errors = np.histogram(self.sensitivity.growing.sizes[:, 0], bins=solved, weights=changes)[0]
        if table.yielding.max() <= SMALL_SCALE / 4:
            return np.asarray(errors)
        share = life.regime_shares[number] * self.sensitivity.growth_shares.sum()
        by_k = K_ERROR_SHARE * share * errors_by_k([table.k], solved.tolist(), life.lengths[-1], in_logs=True)
        return np.where(np.abs(by_k) > np.abs(errors), by_k, errors)

    @cached_property
    def weights(self) -> dict[SolvedCycle, float]:
        """For each solved cycle, the relative change of the life over that of the cycle's solution."""
        tips, weights = self.tips, defaultdict[SolvedCycle, float](float)
        places = np.log(self.sensitivity.growing.sizes[:, 0])
        for number, readings in enumerate(tips.tip_readings):
            nodes = np.log(list(readings.cycles))
            nearness = [np.interp(places, nodes, hat) for hat in np.eye(len(nodes))]
            for index in range(readings.most_cycles):
                changes = np.abs(self._changes(tips.with_tip_raised(number, index, 1 + PROBE)))
                for cycles, near in zip(readings.cycles.values(), nearness, strict=True):
                    weights[cycles[min(index, len(cycles) - 1)]] += float(changes @ near) / PROBE
        model = AnchoredCrack(self.crack, {1.0: tips})
        for number, readings in enumerate(tips.uncracked_readings if self.sensitivity.worn_share else ()):
            for index, cycle in enumerate(readings.cycles[0.0]):
                raised = AnchoredCrack(self.crack, {1.0: tips.with_uncracked_raised(number, index, 1 + PROBE)})
                weights[cycle] = abs(self.sensitivity.by_wear(model, raised)) / PROBE
        return dict(weights)

    def rough_errors(self, tips: SolvedTips) -> dict[SolvedCycle, float]:
        """Return the share of the life that each of these tips' cycles may cost by having only a rough solution."""
        return {
            cycle: self.weights.get(cycle, 0) * readings.rough_error
            for readings in (*tips.tip_readings, *tips.uncracked_readings)
            for cycle in readings.values
            if not cycle.full
        }

    def worth_refining(self, tips: SolvedTips) -> list[SolvedCycle]:
        """Return the rough cycles that cost the life most, or none once all together are within their allowance."""
        costs = {
            cycle: cost * (self.growth_emphasis if cycle.task.mesh.length else 1)
            for cycle, cost in self.rough_errors(tips).items()
        }
        if sum(costs.values()) <= ROUGH_ALLOWANCE:
            return []
        return sorted(costs, key=lambda cycle: -round(costs[cycle], 9))[:REFINED_AT_ONCE]

    def _changes(self, other: SolvedTips) -> Floats:
        """Return the share of the life that other tips would take away, at each place along the path."""
        rate = AnchoredCrack(self.crack, {1.0: other}).rate
        return self.sensitivity.by_growth(self.speeds, self.sensitivity.speeds(rate))
