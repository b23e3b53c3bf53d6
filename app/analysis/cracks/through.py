"""A through crack on a straight path, whose K is solved on a mesh or given as tables."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from striation.analysis.cracks.part_crack import ListedK, PartCrack
from striation.kinetics.assessment.points import LoadStates
from striation.kinetics.engine.growth import end_of_path
from striation.kinetics.engine.limits import Limit, Limits
from striation.kinetics.engine.model import Cracks
from striation.kinetics.engine.spectrum import RegimeCycles, Spectrum
from striation.kinetics.fronts.front import StraightFront
from striation.kinetics.laws.k_table import KTable, TipTemperatures
from striation.kinetics.laws.table_rates import highest_k, nodes_of
from striation.kinetics.life import Life, Stop
from striation.kinetics.path import CrackPath
from striation.materials.elasticity import Floats
from striation.materials.growth.law import KCycle


@dataclass(frozen=True, eq=False, kw_only=True)
class ThroughCrack(PartCrack):
    """As it stands, that of a case whose regimes all bring their own tables."""

    @property
    def front(self) -> StraightFront:
        return StraightFront(self.case.span)

    @property
    def first_crack(self) -> float:
        return self.case.first_crack

    @cached_property
    def k_tables(self) -> list[KTable]:
        return self.solves.k.tables()

    @property
    def marks(self) -> list[float]:
        return nodes_of(self.k_tables)

    @property
    def values_per_crack(self) -> int:
        instants = sum(len(plan.largest.values) + 150 * self.case.toughness_varies for plan in self.solves.plans.loaded)
        return (
            1 + instants + sum(len(table.shares) for table in self.k_tables) * (1 + 8 * self.case.rates_by_temperature)
        )

    @property
    def checks_collapse(self) -> bool:
        return True  # each regime that has only tables gets a warning of its own

    @property
    def least_sample(self) -> float:
        tables = [table for regime in self.case.regimes for table in (regime.strain_table, regime.k_table) if table]
        return max((float(table.crack_lengths[0]) for table in tables), default=0.0)

    def ending(self, limits: Sequence[Limit], load: float = 1.0) -> tuple[CrackPath, Stop]:
        """Cut the case's path where the crack meets one of these limits, under this factor on the service loads."""
        path, start = self.case.path, Cracks.of(self.start.sizes, load)
        (end,), (stop,) = end_of_path(self.front, Limits(path.final, limits), start)
        return path if stop == "final-length" else replace(path, final=float(end)), stop

    def solve_tips(self, path: CrackPath, lengths: tuple[float, ...] | None) -> None:
        """Solve the cycles at these lengths, or at our first choice for the path, if any regime has loads."""

    def tip_lengths_beside(self, known: Sequence[float]) -> tuple[float, ...] | None:
        """Return the lengths that another run has solved, with more down to this crack's own start."""
        return None

    def spectrum(self, cracks: Cracks) -> Spectrum:
        cycles = [table.at(cracks.sizes[:, 0], cracks.load) for table in self.k_tables]
        return self.spectrum_of(cycles, [()] * len(cycles))

    def spectrum_of(self, cycles: Sequence[KCycle], extras: Sequence[Sequence[Floats]]) -> Spectrum:
        """Give each regime's cycles their counts and temperatures, and mix them."""
        regimes, lengths = [], cycles[0].crack_length
        for number, (table, k, more) in enumerate(zip(self.k_tables, cycles, extras, strict=True)):
            counted = RegimeCycles(k.k_max, k.k_min, table.shares[:, None], k.max_stress, extras=more)
            if self.case.rates_by_temperature:
                temperatures = self._cycle_temperatures[number]
                (parts, seen), rows = temperatures.at(lengths), counted.stacked()[:, temperatures.kinds]
                counted = RegimeCycles(rows[0], rows[1], rows[2] * parts, rows[3], *seen, extras=list(rows[7:]))  # type: ignore[misc]
            regimes.append(counted)
        spectrum, taken = Spectrum.of(regimes, lengths, self.passes), [r.paired_share for r in self.case.regimes[:-1]]
        if not any(taken):
            return spectrum
        return spectrum.or_unpaired([len(regime.k_max) for regime in regimes[:-1]], np.array(taken))

    def load_states(self, sizes: Floats) -> list[LoadStates]:
        """Return the highest K of each regime, which is all that matters where the toughness is constant."""
        lengths, states = self._cracked(sizes), []
        for number, regime in enumerate(self.case.regimes):
            if not regime.is_pairs and (table := self.solves.k.table(regime)):
                peak, residual = highest_k([table], lengths), table.at(lengths, 0.0).k_max[0]
                temperature = np.array(regime.temperature)
                states.append(
                    LoadStates(number, sizes, (peak - residual)[:, None, None], temperature, residual[:, None, None])
                )
        return states

    def collapse_ratio(self, sizes: Floats) -> Floats:
        return np.zeros(len(sizes))

    def collapse_site(self, sizes: Floats) -> str:
        return ""

    def listed_k(self, regime: int, life: Life, lengths: Floats | None = None) -> ListedK:
        stated, k, path = self.case.regimes[regime], self.solves.k, self.case.path
        temperatures = self.solves.plans[stated].temperatures(np.linspace(path.initial, path.final, 100))
        table, extremes = k.opening_table(stated), np.array([temperatures.min(), temperatures.max()])
        if table is None:
            return ListedK(np.zeros(0) if lengths is None else lengths, np.zeros((2, 0)), extremes)
        cycle = table.at(lengths := table.crack_lengths if lengths is None else lengths)
        shear = k.shear_at_peak(stated, lengths) if k.modes and stated.has_loads else None
        return ListedK(lengths, np.array([cycle.k_max.max(axis=0), cycle.k_min.min(axis=0)]), extremes, k_shear=shear)

    def _cracked(self, sizes: Floats) -> Floats:
        """Return the lengths to judge. In service, a part with no crack has no K until its first crack is there.

        A single event, whose case starts from that first crack, is judged as if it were there already.
        """
        lengths = sizes[:, 0]
        if self.case.path.initial:
            return np.where(lengths > 0, lengths, self.first_crack)
        return np.where(lengths < self.first_crack, 0, lengths)

    @cached_property
    def _cycle_temperatures(self) -> list[TipTemperatures]:
        plans = [self.solves.plans[regime] for regime in self.case.regimes]
        return [plan.tip_temperatures(self.solves.k.solved, t) for plan, t in zip(plans, self.k_tables, strict=True)]
