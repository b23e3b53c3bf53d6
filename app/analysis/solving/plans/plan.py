"""What the plans of all kinds of regime answer."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from striation.case.case import MeshedCase
from striation.case.regimes import EndStress, Regime, Tabulated
from striation.kinetics.cycles.records import in_order
from striation.kinetics.laws.k_table import KTable
from striation.materials.elasticity import Floats
from striation.solver.cracks.cycle import CyclicSolution
from striation.solver.cracks.k_lengths import Profiles
from striation.solver.loads.kinds import LoadCycle, Residual

Reading = Callable[[CyclicSolution, float], Floats]
"""From a solution and its crack length. What is read must be positive, and grow with the load."""
ByLength = Mapping[float, Sequence[CyclicSolution]]


@dataclass(frozen=True, eq=False)
class SolvedK:
    """The part that service loads give is kept apart from the part at rest, which no load factor changes."""

    lengths: Floats
    service: Floats
    """(instant, length)"""
    rest: Floats


KByRegime = Mapping[Regime, SolvedK]


@dataclass(frozen=True, eq=False)
class Plan:
    """As it stands, that of a regime which needs no solve."""

    regime: Regime

    continuous: ClassVar[bool] = True
    """Whether the part passes straight from each of its instants to the next."""

    def temperatures(self, lengths: Floats) -> Floats:
        """As (instant, length), at the places on the path where the tip is at these lengths."""
        return np.full((1, len(lengths)), self.regime.temperature)

    def sequence(self, k: KByRegime, length: float) -> Floats:
        """The peaks and the valleys of one pass in their order, as two rows, with its extremes at 1 and 0."""
        course = self.regime.cycles.course if isinstance(self.regime, EndStress) else None
        return in_order(course) if course is not None else np.array([[1.0], [0]])

    def varies_along(self, lengths: Floats) -> bool:
        """Whether these places may each have a temperature of their own."""
        return self.regime.heated

    def k_table(self, solved: KByRegime, load: float) -> KTable | None:
        """With its service loads multiplied."""
        given = self.regime.k_table if isinstance(self.regime, Tabulated) else None
        return replace(given.times(load), shares=self.regime.kind_shares()) if given else None


@dataclass(frozen=True, eq=False)
class SolvedPlan(Plan, ABC):
    """Its cycles are solved at the tip. With `by_mean`, cycles of one range are told apart by their mean stress."""

    case: MeshedCase

    @abstractmethod
    def cycles(self, k: KByRegime, length: float, by_mean: bool = False) -> list[LoadCycle]:
        """What to solve at this length. The largest is first."""

    def by_kind(self, solved: ByLength, read: Reading, by_mean: bool = False, inner: bool = True) -> Floats:
        """(kind of cycle, length, …). A pass may hold fewer cycles at one length, and the missing ones read zero."""
        columns = [[read(solution, length) for solution in own] for length, own in solved.items()]
        count = max(map(len, columns))
        return np.array([column + [0 * column[0]] * (count - len(column)) for column in columns]).swapaxes(0, 1)

    def tip_temperature(self, k: KByRegime, length: float) -> float:
        temperatures = self.temperatures(np.array([length]))
        return float(temperatures.max() + temperatures.min()) / 2


class LoadedPlan(SolvedPlan):
    """It has loads of its own, and so a K of its own."""

    @property
    @abstractmethod
    def largest(self) -> LoadCycle: ...

    @property
    def needs_mean(self) -> bool:
        """Whether cycles of one range but of different means must always be told apart."""
        model = self.case.model
        by_rule = not model.anchored and (model.closure or model.mean_stress != "none")
        return by_rule or self.case.strains_when_even(self.regime)

    @property
    def representative(self) -> LoadCycle:
        """As the largest, but of few enough instants to be solved."""
        return self.largest

    @property
    def times(self) -> Floats | None:
        """Of the largest cycle's instants, if they have any."""
        return None

    @property
    def passes(self) -> float:
        """Of the largest cycle's instants, in one of all cycles."""
        return self.regime.passes

    def by_instant(self, solved: Floats) -> Floats:
        """From answers that the weights of `k_instants` give, those at the largest cycle's instants and at rest."""
        return solved

    @abstractmethod
    def k_instants(self) -> tuple[LoadCycle, Floats]:
        """What to solve, and the weights that turn its K into that of service at each instant, and then of rest."""

    @abstractmethod
    def k_by_instant(self, k: SolvedK) -> Floats:
        """(instant, length) of the largest cycle."""

    @property
    def profiles(self) -> list[Residual | Profiles]:
        """Of what changes along the path in a way that even sampling may miss."""
        return []

    def k_near(self, solved: KByRegime, length: float) -> Floats:
        """By instant, at the nearest solved length."""
        k = solved[self.regime]
        return self.k_by_instant(k)[:, np.abs(k.lengths - length).argmin()]

    def _expanding(self, cycle: LoadCycle) -> LoadCycle:
        return replace(cycle, temperature=cycle.field) if self.case.strains_when_even(self.regime) else cycle
