"""A checked case, with every file read."""

from dataclasses import dataclass
from operator import itemgetter
from pathlib import Path

import numpy as np

from striation.case.inputs import Inputs
from striation.case.keys.risk import InspectionKeys, ScatterKeys
from striation.case.keys.table import Origin
from striation.case.keys.top_level import ModelKeys
from striation.kinetics.cycles.counting import NominalCycles
from striation.kinetics.cycles.pairing import Pairing
from striation.kinetics.damage.strain_table import StrainTable
from striation.kinetics.laws.fronts import Front
from striation.kinetics.laws.k_table import KTable
from striation.kinetics.layers import Layers
from striation.kinetics.path import CrackPath
from striation.materials.elasticity import Floats
from striation.materials.growth.law import GrowthLaw
from striation.materials.material import Material
from striation.meshing.extrusion import layer_planes
from striation.meshing.published import SIZES
from striation.meshing.section import Section, StressState
from striation.solver.loads.kinds import Displacement
from striation.solver.loads.schedule import Schedule

BETWEEN_REGIMES = "between regimes"


@dataclass(frozen=True, eq=False)
class Regime:
    """It has cycles of a nominal stress on the ends, or a schedule of any loads, or tables."""

    name: str
    temperature: float
    share: float
    """Of all cycles; the shares of a case add up to one."""
    nominal: NominalCycles | None = None
    is_history: bool = False
    schedule: Schedule | None = None
    strain_table: StrainTable | None = None
    k_table: KTable | None = None
    load_factor: float = 1.0
    """On a schedule's service loads."""
    pairing: Pairing | None = None
    """Set in the last regime, if that stands for the cycles between the others."""
    paired_share: float = 0.0
    """How many of its largest cycles, in one of all cycles, have gone into those."""

    @property
    def has_loads(self) -> bool:
        return bool(self.nominal or self.schedule or (self.pairing and not self.k_table))

    @property
    def is_path(self) -> bool:
        """Whether it was given as loads on their paths."""
        return bool(self.schedule or (self.nominal and not self.is_history and self.nominal.counts.sum() > 1))

    @property
    def passes(self) -> float:
        """In one of all cycles. Every cycle of a history counts as one, but only the whole pass of a path."""
        return self.share / float(self.nominal.counts.sum() if self.nominal and self.is_history else 1)

    def kind_shares(self, kinds: int = 1) -> Floats:
        """How often each kind of cycle occurs in one of all cycles. A schedule's `kinds` are known only once solved."""
        if self.pairing:
            return self.pairing.shares
        shares = self.passes * (self.nominal.counts if self.nominal else np.ones(kinds))
        return np.append(max(shares[0] - self.paired_share, 0), shares[1:])

    @property
    def has_nominal_stress(self) -> bool:
        return bool(self.nominal or self.pairing or (self.k_table and np.isfinite(self.k_table.max_stress).all()))


@dataclass(frozen=True, eq=False)
class Case:
    """What `load_case` returns and `run` takes. Its attributes are not part of the public interface."""

    title: str
    section: Section | None
    front: Front | None
    """A crack with a closed-form K, in place of a section."""
    path: CrackPath
    lengths: tuple[float, ...] | None
    materials: tuple[Material, ...]
    """The base material, then each region's."""
    layers: Layers[Material]
    """By crack length, or for a front by x."""
    regimes: tuple[Regime, ...]
    cycles_per_year: float | None
    model: ModelKeys
    scatter: ScatterKeys | None
    inspection: InspectionKeys | None
    inputs: Inputs
    origin: Origin

    @property
    def material(self) -> Material:
        return self.materials[0]

    @property
    def input_files(self) -> list[Path]:
        return [path.resolve() for path in self.origin.files]

    @property
    def required_cycles(self) -> float | None:
        keys = self.inspection
        years = (
            keys.required_years * self.cycles_per_year
            if keys and keys.required_years and self.cycles_per_year
            else None
        )
        return (keys.required_cycles if keys else None) or years

    @property
    def tip_state(self) -> str:
        """A circumferential crack's tip is in plane strain."""
        return str(self.section.state) if self.section and self.section.state != "axisymmetric" else "plane-strain"

    @property
    def layer_planes(self) -> Floats | None:
        """Of a solid plate's mesh."""
        if not (self.section and self.section.state is StressState.SOLID and self.model.steps_damage):
            return None
        tip_size = SIZES[0] if self.model.tip == "published" else self.model.segment
        return layer_planes(self.section.thickness or 0, self.model.tip, tip_size, self.model.refinement)

    @property
    def depths(self) -> tuple[float, ...]:
        """At which a solid plate is read, from the mid-plane out: the chosen ones, and some in every layer."""
        if (planes := self.layer_planes) is None:
            return ()
        shares = [0.5] if self.model.tip == "published" else [0.211, 0.789]  # where each element's strain is best
        inside = (planes[-1] - planes[:-1] - np.outer(shares, np.diff(planes))).ravel()
        own = [float(planes[-1]), *(float(f"{depth:.3g}") for depth in inside), *(self.model.depths or [])]
        return tuple(sorted(set(own), reverse=True))

    @property
    def meshed(self) -> bool:
        return self.section is not None and any(regime.has_loads for regime in self.regimes)

    def toughness_at(self, lengths: Floats) -> Floats:
        return np.array([material.toughness for material in self.layers.items])[self.layers.index(lengths)]

    def strains_when_even(self, regime: Regime) -> bool:
        """Whether the regime's own temperature stresses the part, as the same temperature given as a load would."""
        schedule = regime.schedule
        if self.model.stress_free_temperature in (None, regime.temperature) or (schedule and schedule.heated):
            return False
        return len(self.materials) > 1 or bool(
            schedule and any(isinstance(own, Displacement) for own, _ in schedule.loads)
        )

    @property
    def has_solved_tips(self) -> bool:
        """Whether every regime's tip is solved in a way that gives its equivalent range."""
        solved = self.meshed and all(regime.has_loads for regime in self.regimes)
        return solved and (self.model.method, self.model.tip) == ("damage", "converged")

    @property
    def anchors(self) -> Layers[tuple[str, GrowthLaw]]:
        """With their names: the case's choice, or else each material's best."""
        name = self.model.anchor
        return self.layers.map(lambda material: (name, material.growth_laws[name]) if name else material.best_anchor)

    @property
    def laws(self) -> dict[str, Layers[GrowthLaw]]:
        """The growth laws that every material on the crack's way has and every regime can drive, by method."""
        if not all(regime.has_loads or regime.k_table for regime in self.regimes):
            return {}
        names = set.intersection(*(set(material.growth_laws) for material in self.layers.items))
        if not all(regime.has_nominal_stress for regime in self.regimes):
            names -= {"two-stage"}
        laws = self.layers.map(lambda material: material.growth_laws)
        return {name: laws.map(itemgetter(name)) for name in sorted(names)}
