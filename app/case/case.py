"""A checked case, with every file read. Its type says where its K comes from: tables, a closed form, or a mesh."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from operator import itemgetter
from pathlib import Path
from typing import Any, Self, cast

import numpy as np

from striation.case.inputs import Inputs
from striation.case.keys.risk import AssessmentKeys, InspectionKeys, ScatterKeys
from striation.case.keys.table import Origin
from striation.case.keys.top_level import ModelKeys
from striation.case.regimes import EndStress, Regime, Tabulated
from striation.kinetics.assessment.curves import FailureCurve
from striation.kinetics.flaws.wall import Flaws, Wall
from striation.kinetics.laws.fronts import EmbeddedCrack, Front, SurfaceCrack
from striation.kinetics.layers import Layers
from striation.kinetics.path import CrackPath
from striation.materials.elasticity import Floats
from striation.materials.growth.law import GrowthLaw
from striation.materials.growth.power_laws import any_law
from striation.materials.material import Material
from striation.materials.solid import ROOM_TEMPERATURE, Solids
from striation.meshing.converged import CLEARANCE
from striation.meshing.extrusion import layer_planes
from striation.meshing.published import SIZES
from striation.meshing.sections.section import Section, StressState
from striation.meshing.sections.whole_section import WholeSection
from striation.solver.cracks.lengths import FEWEST_SEGMENTS, TipLengths
from striation.solver.loads.conduction import Conductor
from striation.solver.loads.kinds import Displacement


@dataclass(frozen=True, eq=False, kw_only=True)
class Case:
    """What `load_case` returns and `run` takes. Its attributes are not part of the public interface."""

    title: str
    path: CrackPath
    lengths: tuple[float, ...] | None
    materials: tuple[Material, ...]
    """The base material, then each region's."""
    layers: Layers[Material]
    """By crack length, or for a front by x."""
    regimes: tuple[Regime, ...]
    once: tuple[Regime, ...]
    """Loads that the initial crack must stand, and that do not repeat."""
    cycles_per_year: float | None
    model: ModelKeys
    scatter: ScatterKeys | None
    inspection: InspectionKeys | None
    assessment: AssessmentKeys | None
    inputs: Inputs
    origin: Origin

    @property
    def input_files(self) -> list[Path]:
        return [path.resolve() for path in self.origin.files]

    @property
    def required_cycles(self) -> float | None:
        keys = self.inspection
        if keys and keys.required_years and self.cycles_per_year:
            return keys.required_years * self.cycles_per_year
        return keys.required_cycles if keys else None

    @property
    def tabulated(self) -> list[Tabulated]:
        return [regime for regime in self.regimes if isinstance(regime, Tabulated)]

    @property
    def span(self) -> float:
        """The crack length that leaves no ligament, if it is known."""
        return math.inf

    @property
    def tip_state(self) -> str:
        return "plane-strain"

    @property
    def first_crack(self) -> float:
        """Where growth by K starts."""
        if self.model.anchored:
            return self.path.initial or min(self.model.first_crack, self.path.final)
        return self.path.initial or CLEARANCE * self.path.segment

    @property
    def has_solved_tips(self) -> bool:
        """Whether every regime's tip is solved in a way that gives its equivalent range."""
        return False

    @property
    def anchors(self) -> Layers[tuple[str, GrowthLaw]]:
        """With their names: the case's choice, or else each material's best."""
        name = self.model.anchor
        return self.layers.map(lambda material: (name, material.growth_laws[name]) if name else material.best_anchor)

    @property
    def laws(self) -> dict[str, Layers[GrowthLaw]]:
        """The growth laws that every material on the crack's way has and every regime can drive, by method."""
        if not all(regime.k_table for regime in self.tabulated):
            return {}
        names = set.intersection(*(set(material.growth_laws) for material in self.layers.items))
        if not all(regime.has_nominal_stress for regime in self.regimes):
            names -= {"two-stage"}
        laws = self.layers.map(lambda material: material.growth_laws)
        return {name: laws.map(itemgetter(name)) for name in sorted(names)}

    @property
    def toughness_varies(self) -> bool:
        """With temperature, anywhere on the crack's way."""
        return any(material.toughness_curve for material in self.layers.items)

    @property
    def opening_component(self) -> int:
        """Of a stress in the section's axes: the one that opens the crack."""
        return 1

    @property
    def has_limits(self) -> bool:
        """Whether every instant must be judged, and not only the highest K."""
        return bool(self.assessment) or self.toughness_varies

    @property
    def bulk(self) -> Material:
        """That of which most of the crack's way consists."""
        ends = np.clip([0, *self.layers.edges, math.inf], 0, self.span if math.isfinite(self.span) else self.path.final)
        return self.layers.items[int(np.diff(ends).argmax())]

    @property
    def failure_curve(self) -> FailureCurve | None:
        material, keys = self.bulk, self.assessment
        if not (keys and material.yield_stress and material.flow_stress):
            return None
        return FailureCurve(keys.curve, material.elasticity.young_modulus, material.yield_stress, material.flow_stress)

    def resized(self, length: float, half_length: float) -> Self | None:
        """With a crack of these sizes. None if a crack here has only one."""
        return None

    def toughness_at(self, lengths: Floats) -> Floats:
        return np.array([material.toughness for material in self.layers.items])[self.layers.index(lengths)]

    def strains_when_even(self, regime: Regime) -> bool:
        """Whether the regime's own temperature stresses the part, as the same temperature given as a load would."""
        if self.model.stress_free_temperature in (None, regime.temperature) or regime.heated:
            return False
        return len(self.materials) > 1 or any(isinstance(load, Displacement) for load, _ in regime.loads)

    def under(self, regime: Regime) -> Self:
        """With this regime alone, and a law by which any load grows its crack to whatever ends it."""
        plain = {own: replace(own, growth_laws={"paris": any_law(own.toughness)}) for own in self.materials}
        model = self.model.model_copy(
            update={"method": "paris", "anchor": None, "retardation": None, "pair_regimes": False, "depths": None}
        )
        return replace(
            self,
            path=replace(self.path, initial=min(self.first_crack, self.path.final)),
            lengths=None,
            materials=tuple(plain.values()),
            layers=self.layers.map(plain.__getitem__),
            regimes=(regime,),
            once=(),
            cycles_per_year=None,
            model=model,
            scatter=None,
            inspection=None,
        )

    def times(self, factor: float) -> Self:
        """With its service loads multiplied."""
        return replace(self, regimes=tuple(regime.times(factor) for regime in self.regimes))


@dataclass(frozen=True, eq=False, kw_only=True)
class FrontCase(Case):
    """A crack with a closed-form K, under nominal stresses."""

    front: Front

    def resized(self, length: float, half_length: float) -> Self | None:
        if not isinstance(self.front, SurfaceCrack | EmbeddedCrack):
            return None
        return replace(self, front=self.front.sized(length, half_length), path=replace(self.path, initial=length))

    @property
    def end_stresses(self) -> list[EndStress]:
        """All its regimes."""
        return [regime for regime in self.regimes if isinstance(regime, EndStress)]


@dataclass(frozen=True, eq=False, kw_only=True)
class SectionCase(Case):
    """Its part has a section. If every regime has tables, that only bounds the crack, and is drawn."""

    section: Section

    @property
    def span(self) -> float:
        return self.section.span

    @property
    def tip_state(self) -> str:
        """A circumferential crack's tip is in plane strain."""
        return "plane-strain" if self.section.state == "axisymmetric" else str(self.section.state)

    @property
    def first_meshed(self) -> float:
        """The shortest crack that is solved. With an anchor it is the same for all flaws under the first crack, and
        for none, so that their lives rank exactly.
        """
        if not self.model.anchored:
            return self.first_crack
        least = min(round(FEWEST_SEGMENTS * self.model.segment, 12), self.path.final)
        return least if self.path.initial < self.model.first_crack else max(least, self.path.initial)

    @property
    def tip_lengths(self) -> TipLengths:
        return TipLengths(self.section, self.path.segment)

    @property
    def layer_planes(self) -> Floats | None:
        """Of a solid plate's mesh."""
        if not (self.section.state is StressState.SOLID and self.model.steps_damage):
            return None
        tip_size = SIZES[0] if self.model.tip == "published" else self.model.segment
        return layer_planes(self.section.thickness or 0, self.model.tip, tip_size, self.model.refinement)


class MeshedCase(SectionCase):
    """Some regime has loads, so its section is solved."""

    @cached_property
    def solids(self) -> Solids:
        stress_free = self.model.stress_free_temperature
        solids = tuple(material.solid for material in self.materials)
        return Solids(solids, ROOM_TEMPERATURE if stress_free is None else stress_free)

    @property
    def conductors(self) -> tuple[Conductor, ...]:
        return tuple(Conductor(m.conductivity or 0, (m.density or 0) * (m.specific_heat or 0)) for m in self.materials)

    @property
    def has_solved_tips(self) -> bool:
        return not self.tabulated and (self.model.method, self.model.tip) == ("damage", "converged")

    @property
    def depths(self) -> tuple[float, ...]:
        """At which a solid plate is read, from the mid-plane out: the chosen ones, and some in every layer."""
        if (planes := self.layer_planes) is None:
            return ()
        shares = [0.5] if self.model.tip == "published" else [0.211, 0.789]  # where each element's strain is best
        inside = (planes[-1] - planes[:-1] - np.outer(shares, np.diff(planes))).ravel()
        own = [float(planes[-1]), *(float(f"{depth:.3g}") for depth in inside), *(self.model.depths or [])]
        return tuple(sorted(set(own), reverse=True))


@dataclass(frozen=True, eq=False, kw_only=True)
class UnplacedCase(MeshedCase):
    """A whole section with no mouth. It is built again once its worst place is known."""

    section: WholeSection
    keys: Mapping[str, Any]
    axial: bool
    """Whether its crack is to lie in the plane of the axis."""

    @property
    def shape(self) -> str | None:
        return cast(str | None, self.keys["crack"].get("shape"))

    @property
    def first_meshed(self) -> float:
        return 0.0


@dataclass(frozen=True, eq=False, kw_only=True)
class FlawCase(MeshedCase):
    """Its crack has a shape, and is not meshed: the part is solved without it."""

    shape: str
    half_length: float
    centre: float | None
    """Of an embedded flaw, as a depth in the wall."""
    wall: Wall

    @property
    def first_meshed(self) -> float:
        return 0.0

    @property
    def opening_component(self) -> int:
        return 2 if self.wall.plane == "axial" else 1

    @property
    def start(self) -> Flaws:
        return self.flaws(np.array([self.path.initial]))

    def flaws(self, lengths: Floats) -> Flaws:
        """Of the initial one's proportions."""
        return Flaws.of(self.wall, lengths, lengths * (self.half_length / self.path.initial), self.centre)

    @property
    def mouth_depth(self) -> float:
        """A mouth on a plane of symmetry is in the middle of the wall."""
        return self.span if self.section.boundary[0].name in self.section.mirrors else 0.0

    def lengths_at(self, depths: Floats) -> Floats:
        """Along the section's path, which a wall through a plane of symmetry passes twice."""
        return np.asarray(self.span - np.abs(self.span - np.abs(depths - self.mouth_depth)))

    @cached_property
    def wall_layers(self) -> Layers[Material]:
        """By depth."""
        joints, mirrored = np.array(self.layers.edges), self.wall.thickness > 1.5 * self.span
        edges = np.unique([self.mouth_depth + joints, *([self.wall.thickness - self.mouth_depth - joints] * mirrored)])
        ends = np.r_[0, edges, self.wall.thickness]
        return Layers(tuple(map(self.layers.at, self.lengths_at((ends[1:] + ends[:-1]) / 2))), tuple(edges.tolist()))

    def resized(self, length: float, half_length: float) -> Self:
        return replace(self, half_length=half_length, path=replace(self.path, initial=length))
