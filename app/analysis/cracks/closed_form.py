"""A crack whose K under a nominal stress has a closed form."""

import math
from dataclasses import dataclass

import numpy as np

from striation.analysis.cracks.part_crack import ListedK, PartCrack, listed_steps
from striation.analysis.result import Flaw
from striation.case.case import FrontCase
from striation.kinetics.assessment.points import LoadStates
from striation.kinetics.engine.model import Cracks
from striation.kinetics.engine.spectrum import RegimeCycles, Spectrum
from striation.kinetics.fronts.contour import ClosedFormFront
from striation.kinetics.laws.k_table import KTable, NominalKTable, nominal_k
from striation.kinetics.life import Life
from striation.materials.elasticity import Floats

SHEET_REACH = 1e5  # mm


@dataclass(frozen=True, eq=False, kw_only=True)
class ClosedFormCrack(PartCrack):
    case: FrontCase

    @property
    def front(self) -> ClosedFormFront:
        return self.case.front

    @property
    def values_per_crack(self) -> int:
        return self.start.sizes.size * sum(len(regime.cycles.counts) + 2 for regime in self.case.end_stresses)

    @property
    def assessed_reach(self) -> float:
        return max(min(self.front.longest_found, SHEET_REACH), self.case.path.final)

    @property
    def checks_collapse(self) -> bool:
        """A sheet has no ligament to lose, so a missing strength leaves nothing unchecked that depends on the crack."""
        return super().checks_collapse or self._section_shares is None

    @property
    def k_tables(self) -> list[KTable]:
        """A table carries √l itself, so one length is enough."""
        length = np.ones(1)
        unit_k = self.front.unit_k(self.front.sized(length))[0, :1]
        regimes = self.case.end_stresses if self.front.keeps_shape else []
        return [NominalKTable.of(length, unit_k, regime.cycles, regime.kind_shares()) for regime in regimes]

    @property
    def flaw(self) -> Flaw | None:
        half = self.front.longest_found
        return Flaw(shape="embedded", plane="plate", faces_mm=[-half, half]) if math.isfinite(half) else None

    def spectrum(self, cracks: Cracks) -> Spectrum:
        load, regimes = cracks.by_point(cracks.load), []
        unit_k = load * self.front.unit_k(cracks.sizes).ravel()
        for regime in self.case.end_stresses:
            high, low = nominal_k(regime.cycles.max_stress, regime.cycles.min_stress, unit_k)
            stress, temperatures = np.outer(regime.cycles.max_stress, load), [regime.temperature] * 3
            regimes.append(RegimeCycles(high, low, regime.kind_shares()[:, None], stress, *temperatures))  # type: ignore[arg-type]
        return Spectrum.of(regimes, cracks.sizes.ravel(), self.passes)

    def load_states(self, sizes: Floats) -> list[LoadStates]:
        unit_k, reference = self.front.unit_k(sizes)[..., None], self.front.unit_reference_stress(sizes)[:, None, None]
        states = []
        for number, regime in enumerate(self.case.end_stresses):
            strengths = [material.yield_stress_at(regime.temperature) or 1e30 for material in self.materials.items]
            strength = min(strengths) if self._section_shares is None else float(self._section_shares @ strengths)
            stresses, temperature = regime.cycles.extremes, np.array(regime.temperature)
            lr = reference * np.abs(stresses) / strength
            states.append(
                LoadStates(
                    number,
                    self.front.positions(sizes),
                    unit_k * stresses,
                    temperature,
                    lr=lr,
                    yield_k=strength * unit_k,
                )
            )
        return states

    def collapse_ratio(self, sizes: Floats) -> Floats:
        highest = max(
            np.abs(regime.cycles.extremes).max() / self._flow_stress(regime.temperature)
            for regime in self.case.end_stresses
        )
        return np.asarray(highest * self.front.unit_reference_stress(sizes))

    def collapse_site(self, sizes: Floats) -> str:
        flow = min(self._flow_stress(regime.temperature) for regime in self.case.regimes)
        if self._section_shares is None:
            return f"The whole sheet gives way, as the load exceeds its flow stress of {flow:.0f} MPa."
        return f"The wall beside the crack gives way, at a flow stress of {flow:.0f} MPa."

    def listed_k(self, regime: int, life: Life, lengths: Floats | None = None) -> ListedK:
        """K is that of the most loaded point."""
        steps, stated = listed_steps(life), self.case.end_stresses[regime]
        k = np.outer(stated.cycles.extremes, self.front.unit_k(life.sizes[steps]).max(axis=1))
        return ListedK(life.lengths[steps], k, np.full(2, stated.temperature))

    @property
    def _section_shares(self) -> Floats | None:
        return self.front.section_shares(self.materials.edges)

    def _flow_stress(self, temperature: float) -> float:
        """Return the flow stress of the section. In an endless sheet only the two outer layers count."""
        flows = [material.flow_stress_at(temperature) or math.inf for material in self.materials.items]
        if self._section_shares is None:
            return min(flows[0], flows[-1])
        return math.inf if math.inf in flows else float(self._section_shares @ flows)
