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
from striation.kinetics.life import Life, cycles_left
from striation.materials.elasticity import Floats

ROUGH_ALLOWANCE = 0.015  # of the life, for all solves that stay rough
LENGTHS_ALLOWANCE = 0.008  # of the life, for one regime's interpolation between its solved lengths
LEAST_SHARE = 1 / 3  # of the life: the growth, and each life left that is reported, count for at least this much
REFINED_AT_ONCE = 2
MOST_SLOWING = 10  # keeps the slit's error finite where a lower range would fall under the threshold
PROBE = 0.01  # the relative change in a solve by which its weight is found
ARREST_PROBE = 0.1  # under a threshold no small change moves the rate, so this one exceeds any rough solve's error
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

    @cached_property
    def emphasis(self) -> Floats:
        """The factor on each place's errors in deciding what to solve.

        An error that is slight in the whole life may be large in its growth, or in the life left to a long crack.
        """
        shares = self.sensitivity.growth_shares
        left = np.cumsum(shares[::-1])[::-1] - shares  # after each place
        asked = [float(shares.sum()), *self._inspected_shares()]
        factors = [np.where(left < share, max(LEAST_SHARE / (share or 1), 1), 1) for share in asked]
        return np.asarray(np.max(factors, axis=0))

    def _inspected_shares(self) -> list[float]:
        """Return the shares of the life, up to its end, on which the figures of `[inspection]` rest."""
        case, life = self.crack.case, self.life
        if not (keys := case.inspection) or life.stop == "arrest" or not life.total:
            return []
        required = keys.required_life(case.cycles_per_year) or 0
        cycles = [*cycles_left(life.lengths, life.cycles, np.array(keys.lengths)), keys.safety_factor * required]
        return [float(some) / life.total for some in cycles]

    def length_errors(self, number: int, emphasised: bool = False) -> Floats:
        """Return the share of the life that interpolation may cost, by the intervals between one regime's lengths.

        It is half of what straight interpolation would change. Where the tip yields, more may hide between the lengths,
        and the K that is known there shows how much.
        """
        table, life = self.tips.tables[number], self.life
        if len(solved := table.crack_lengths) < 2:
            return np.zeros(1)
        changes = self._changes(self.tips.with_table(number, replace(table, curved=False))) / 2
        shares, emphasis = self.sensitivity.growth_shares, self.emphasis if emphasised else 1

        def by_interval(values: Floats) -> Floats:
            return np.asarray(np.histogram(self.sensitivity.growing.sizes[:, 0], bins=solved, weights=values)[0])

        errors = by_interval(emphasis * changes)
        if table.yielding.max() <= SMALL_SCALE / 4:
            return errors
        share = life.regime_shares[number] * shares.sum() * by_interval(emphasis * shares)
        share /= np.maximum(by_interval(shares), 1e-300)
        by_k = K_ERROR_SHARE * share * errors_by_k([table.k], solved.tolist(), life.lengths[-1], in_logs=True)
        return np.where(np.abs(by_k) > np.abs(errors), by_k, errors)

    def slit_error(self) -> float:
        """Return the share of the life that is lost to the slit's width where the crack closes.

        The faces of a closed crack carry compression, but the slit's round root does not, so the life is too short.
        Our own estimate of the excess in ΔK is the closed part of the range of K, times √(width / πa). Yielding at the
        tip hides that where the crack is mostly open, so it is scaled by the closed share of the cycle.
        """
        tips = self.tips
        for number, table in enumerate(tips.tables):
            lengths, solved = table.crack_lengths, table.equivalent_range
            whole = np.maximum(table.k.at(lengths).whole_range[: len(solved)], solved + 1e-30)
            widths = np.array([self.crack.case.slit_at(length) for length in lengths.tolist()])
            gain = (whole - solved) ** 2 / whole * np.sqrt(widths / (np.pi * lengths))
            tips = tips.with_table(number, replace(table, equivalent_range=np.maximum(solved - gain, solved / 2)))
        slower = self.speeds / np.maximum(self._speeds_with(tips), self.speeds / MOST_SLOWING + 1e-300)
        return float(self.sensitivity.growth_shares @ np.maximum(slower - 1, 0))

    @cached_property
    def _tip_weights(self) -> dict[SolvedCycle, Floats]:
        """The weight of each cycle that was solved with a crack, by place along the path."""
        tips, places = self.tips, np.log(self.sensitivity.growing.sizes[:, 0])
        weights = defaultdict[SolvedCycle, Floats](lambda: np.zeros(len(places)))
        probe = ARREST_PROBE if self.life.stop == "arrest" else PROBE
        for number, readings in enumerate(tips.tip_readings):
            nodes = np.log(list(readings.cycles))
            nearness = [np.interp(places, nodes, hat) for hat in np.eye(len(nodes))]
            for index in range(readings.most_cycles):
                changes = np.abs(self._changes(tips.with_tip_raised(number, index, 1 + probe)))
                for cycles, near in zip(readings.cycles.values(), nearness, strict=True):
                    weights[cycles[min(index, len(cycles) - 1)]] += changes * near / probe
        return dict(weights)

    @cached_property
    def weights(self) -> dict[SolvedCycle, float]:
        """For each solved cycle, the relative change of the life over that of the cycle's solution."""
        tips, weights = self.tips, {cycle: float(by_place.sum()) for cycle, by_place in self._tip_weights.items()}
        model = AnchoredCrack(self.crack, {1.0: tips})
        for number, readings in enumerate(tips.uncracked_readings if self.sensitivity.worn_share else ()):
            for index, cycle in enumerate(readings.cycles[0.0]):
                raised = AnchoredCrack(self.crack, {1.0: tips.with_uncracked_raised(number, index, 1 + PROBE)})
                weights[cycle] = abs(self.sensitivity.by_wear(model, raised)) / PROBE
        return weights

    def rough_errors(self, tips: SolvedTips, emphasised: bool = False) -> dict[SolvedCycle, float]:
        """Return the share of the life that each of these tips' cycles may cost by having only a rough solution."""
        weights = self.weights
        if emphasised:
            weights = weights | {cycle: float(places @ self.emphasis) for cycle, places in self._tip_weights.items()}
        return {
            cycle: weights.get(cycle, 0) * readings.rough_error
            for readings in (*tips.tip_readings, *tips.uncracked_readings)
            for cycle in readings.values
            if not cycle.full
        }

    def worth_refining(self, tips: SolvedTips) -> list[SolvedCycle]:
        """Return the rough cycles that cost the life most, or none once all together are within their allowance."""
        costs = self.rough_errors(tips, emphasised=True)
        if sum(costs.values()) <= ROUGH_ALLOWANCE:
            return []
        return sorted(costs, key=lambda cycle: -round(costs[cycle], 9))[:REFINED_AT_ONCE]

    def _changes(self, other: SolvedTips) -> Floats:
        """Return the share of the life that other tips would take away, at each place along the path."""
        return self.sensitivity.by_growth(self.speeds, self._speeds_with(other))

    def _speeds_with(self, other: SolvedTips) -> Floats:
        """Return how fast the crack would grow with other tips, at each place along the path."""
        return self.sensitivity.speeds(AnchoredCrack(self.crack, {1.0: other}).rate)
