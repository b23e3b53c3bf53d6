"""The kinds of regime: what repeats, and how often."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import ClassVar, Self

import numpy as np

from striation.case.reading.logs.findings import Finding
from striation.kinetics.cycles.counting import NominalCycles
from striation.kinetics.cycles.pairing import Pairing
from striation.kinetics.cycles.records import kind_counts
from striation.kinetics.damage.strain_table import StrainTable
from striation.kinetics.laws.k_table import KTable
from striation.materials.elasticity import Floats
from striation.meshing.sections.section import Section
from striation.solver.loads.kinds import Load, Path
from striation.solver.loads.schedule import Schedule
from striation.solver.loads.temperature import TemperatureField
from striation.solver.records.record import LoadRecord

BETWEEN_REGIMES = "between regimes"
SECONDS_PER_YEAR = 365.25 * 86_400
MOST_INSTANTS = 20_000_000


@dataclass(frozen=True, eq=False, kw_only=True)
class Regime(ABC):
    name: str
    temperature: float
    share: float = 1.0
    """Of all cycles; the shares of a case add up to one."""
    paired_share: float = 0.0
    """How many of its largest cycles, in one of all cycles, have gone into the pairs between regimes."""

    has_loads: ClassVar[bool] = True

    @abstractmethod
    def times(self, factor: float) -> Self:
        """With its service loads multiplied. Residual stress stays, and so do the temperatures."""

    @property
    def cycles_per_block(self) -> float | None:
        """Of a history."""
        return None

    @property
    def passes(self) -> float:
        """In one of all cycles. Every cycle of a history counts as one, but only the whole pass of a path."""
        return self.share / (self.cycles_per_block or 1)

    def kind_shares(self, kinds: int = 1) -> Floats:
        """How often each kind of cycle occurs in one of all cycles. A schedule's `kinds` are known only once solved."""
        shares = self.passes * self._counts(kinds)
        return np.append(max(shares[0] - self.paired_share, 0), shares[1:])

    @property
    def has_nominal_stress(self) -> bool:
        return False

    @property
    def is_one_cycle(self) -> bool:
        """Whether it was given as one plain cycle, and not as a course of events."""
        return True

    @property
    def loads(self) -> tuple[tuple[Load, Path], ...]:
        """Those that have a path of their own."""
        return ()

    @property
    def heated(self) -> bool:
        """Whether loads set its temperature."""
        return False

    @property
    def temperature_bounds(self) -> tuple[float, float]:
        """That no point of the part passes. They are known before any solve."""
        return self.temperature, self.temperature

    def fine_edges(self, section: Section) -> tuple[str, ...]:
        return ()

    def _counts(self, kinds: int) -> Floats:
        return np.ones(kinds)


@dataclass(frozen=True, eq=False, kw_only=True)
class EndStress(Regime):
    """Cycles of a nominal stress on the ends."""

    cycles: NominalCycles

    def times(self, factor: float) -> Self:
        return replace(self, cycles=self.cycles.times(factor))

    @property
    def has_nominal_stress(self) -> bool:
        return True

    @property
    def is_one_cycle(self) -> bool:
        return bool(self.cycles.counts.sum() <= 1)

    def _counts(self, kinds: int) -> Floats:
        return self.cycles.counts


@dataclass(frozen=True, eq=False, kw_only=True)
class History(EndStress):
    """The counted cycles of a measured block."""

    unscaled: bool = False
    """Whether its peak is about 1 with no scale, or about 1 MPa."""
    unknown_heading: str | None = None
    """Of a column that nothing shows to be a stress in MPa."""
    quantity: str | None = None
    """What its file holds, if only the scale makes that a stress."""

    @property
    def cycles_per_block(self) -> float:
        return float(self.cycles.counts.sum())

    @property
    def is_one_cycle(self) -> bool:
        return False


@dataclass(frozen=True, eq=False, kw_only=True)
class Scheduled(Regime):
    """Any loads and heat, each on its own path."""

    schedule: Schedule
    load_factor: float = 1.0

    def times(self, factor: float) -> Self:
        return replace(self, load_factor=factor * self.load_factor)

    @property
    def is_one_cycle(self) -> bool:
        return False

    @property
    def loads(self) -> tuple[tuple[Load, Path], ...]:
        return self.schedule.loads

    @property
    def heated(self) -> bool:
        return self.schedule.heated

    @property
    def temperature_bounds(self) -> tuple[float, float]:
        schedule = self.schedule
        given = [value for heat in schedule.heat for value in heat.temperature.values]
        given += [] if schedule.initial_temperature is None else [schedule.initial_temperature]
        field = schedule.temperature
        values = np.array(given or (field.values if isinstance(field, TemperatureField) else field))
        return float(values.min()), float(values.max())

    def fine_edges(self, section: Section) -> tuple[str, ...]:
        return self.schedule.fine_edges(section)


@dataclass(frozen=True, eq=False, kw_only=True)
class Logged(Scheduled):
    """A record of loads and heat, which repeats as a block. Its `schedule` holds only the rows of the extremes."""

    record: LoadRecord
    start: datetime | None
    findings: Sequence[Finding]
    major_cycles: int
    """What a block counts for. The cycles of K are known only once it is solved."""

    @property
    def cycles_per_block(self) -> float:
        return float(self.major_cycles)

    @property
    def years(self) -> float:
        return float(self.record.times[-1]) / SECONDS_PER_YEAR

    def _counts(self, kinds: int) -> Floats:
        return kind_counts(MOST_INSTANTS)[:kinds]


@dataclass(frozen=True, eq=False, kw_only=True)
class Tabulated(Regime):
    """Solved elsewhere. It has one table, or both."""

    strain_table: StrainTable | None = None
    k_table: KTable | None = None
    from_reversed_range: bool = False
    """Whether K's peak was found from a range that reaches below zero."""

    has_loads = False

    def times(self, factor: float) -> Self:
        return replace(self, k_table=self.k_table and self.k_table.times(factor))

    @property
    def has_nominal_stress(self) -> bool:
        return bool(self.k_table and np.isfinite(self.k_table.max_stress).all())


@dataclass(frozen=True, eq=False, kw_only=True)
class Pairs(Regime):
    """The cycles that the regimes before it make with each other. They add no passes, so their share is zero."""

    pairing: Pairing

    def kind_shares(self, kinds: int = 1) -> Floats:
        return self.pairing.shares

    @property
    def has_nominal_stress(self) -> bool:
        return True


class SolvedPairs(Pairs):
    """Each is solved as one cycle, from the loads of its two regimes."""

    def times(self, factor: float) -> Self:
        return self


@dataclass(frozen=True, eq=False, kw_only=True)
class EndStressPairs(Pairs, EndStress):
    """At a crack with a closed-form K."""


@dataclass(frozen=True, eq=False, kw_only=True)
class TabulatedPairs(Pairs, Tabulated):
    """Where some regime has only a table of K."""
