"""The units of finite-element work. Each holds all that its answer depends on, and nothing else."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Protocol, TypeVar

from striation.case.case import MeshedCase
from striation.case.keys.top_level import ModelKeys
from striation.errors import SolveError
from striation.materials.cyclic import CyclicCurve
from striation.materials.solid import Solids
from striation.meshing.converged import converged_mesh, sharp_mesh
from striation.meshing.mesh import CrackMesh, MeshingError
from striation.meshing.published import published_mesh
from striation.meshing.sections.section import Section, StressState
from striation.solver.cracks.cycle import CyclicSolution, Increments, open_part, solve_cycle
from striation.solver.cracks.limit_load import collapse_load, limit_factors
from striation.solver.cracks.path_stress import cyclic_stresses, elastic_stresses, section_stresses
from striation.solver.cracks.reference_tip import ReferenceTips, reference_tips
from striation.solver.cracks.stress_intensity import stress_intensities
from striation.solver.cracks.surface import Surface, surface_of, surface_stresses
from striation.solver.equilibrium.newton import NotConvergedError
from striation.solver.loads.conduction import Conductor
from striation.solver.loads.kinds import LoadCycle
from striation.solver.loads.schedule import PlannedCycle, Schedule, plan_cycle
from striation.solver.records.record import LoadRecord
from striation.solver.records.states import RecordStates, record_states
from striation.solver.tensors import Floats, Indices

INCREMENTS = {
    "converged": Increments(settling=4, measured=16, extrapolate=True),
    "published": Increments(settling=4, measured=4, extrapolate=False),
}
FEW_INCREMENTS = Increments(settling=2, measured=4, extrapolate=False)
ROUGH_INCREMENTS = replace(FEW_INCREMENTS, tolerance=2e-3)
ROUGH_MESH = 0.5
"""The refinement of a rough solve: half as many rings and sectors around the tip, and larger elements elsewhere."""
ELASTIC_INCREMENTS = Increments(settling=1, measured=1, extrapolate=False)
MAP_REFINEMENT = 2
K_SLENDERNESS = 300
LIMIT_SLENDERNESS = 50

Answer_co = TypeVar("Answer_co", covariant=True)
Checkpoint = Callable[[], None]
"""Long solves call it now and then; it raises once their answer is no longer wanted."""


class Task(Protocol[Answer_co]):
    def run(self, checkpoint: Checkpoint) -> Answer_co: ...


@dataclass(frozen=True, eq=False)
class TipMesh:
    section: Section
    length: float
    tip: str
    segment: float
    refinement: float
    heated_edges: tuple[str, ...]
    layers: Floats | None = None
    depths: tuple[float, ...] = ()

    def build(self) -> CrackMesh:
        """Plane meshes of equal tips are one object, so that the solver can reuse their elements."""
        with _failure_at(self.length):
            if self.tip == "published":
                mesh = published_mesh(self.section, self.length, round(self.refinement))
            else:
                mesh = converged_mesh(self.section, self.length, self.segment, self.refinement, self.heated_edges)
        return mesh if self.layers is None else replace(mesh, layers=self.layers, sample_depths=self.depths)


@dataclass(frozen=True, eq=False)
class CycleTask:
    mesh: TipMesh
    solids: Solids
    cycle: LoadCycle
    increments: Increments
    closure: bool
    """Whether only the part of the cycle above the opening load is solved."""
    contact: bool = True

    def run(self, checkpoint: Checkpoint) -> CyclicSolution:
        with _failure_at(self.mesh.length):
            mesh = self.mesh.build()
            cycle = open_part(mesh, self.solids, self.cycle) if self.closure and mesh.crack_length else self.cycle
            return solve_cycle(mesh, self.solids, cycle, self.increments, checkpoint, self.contact)

    def roughly(self) -> "CycleTask":
        """Return the same solve at about a tenth of the cost. With no tip to coarsen, it keeps its mesh."""
        mesh = replace(self.mesh, refinement=ROUGH_MESH) if self.mesh.length else self.mesh
        return replace(self, mesh=mesh, increments=ROUGH_INCREMENTS)


@dataclass(frozen=True, eq=False)
class ReferenceTask:
    curve: CyclicCurve
    state: StressState
    checked_amplitudes: tuple[float, ...]
    increments: Increments
    refinement: float

    def run(self, checkpoint: Checkpoint) -> ReferenceTips:
        checks = self.checked_amplitudes
        return reference_tips(self.curve, self.state, checks, self.increments, self.refinement, checkpoint)


@dataclass(frozen=True, eq=False)
class KTask:
    section: Section
    length: float
    solids: Solids
    cycle: LoadCycle
    refinement: float

    def run(self, checkpoint: Checkpoint) -> Floats:
        with _failure_at(self.length):
            mesh = sharp_mesh(self.section, self.length, K_SLENDERNESS, self.refinement, self.cycle.heated_edges)
            return stress_intensities(mesh, self.solids, self.cycle)


@dataclass(frozen=True, eq=False)
class StressTask:
    section: Section
    spacing: float
    solids: Solids
    cycle: LoadCycle

    def run(self, checkpoint: Checkpoint) -> tuple[Floats, Floats]:
        """Return the depths below the mouth, and the normal stresses there."""
        with _failure_at(0):
            mesh = converged_mesh(self.section, 0.0, self.spacing, 1, self.cycle.heated_edges)
            return mesh.sample_distances, elastic_stresses(mesh, self.solids, self.cycle, mesh.sample_points)[..., :3]


@dataclass(frozen=True, eq=False)
class WallTask:
    mesh: TipMesh
    solids: Solids
    cycle: LoadCycle
    points: Floats

    def run(self, checkpoint: Checkpoint) -> Floats:
        with _failure_at(0):
            return elastic_stresses(self.mesh.build(), self.solids, self.cycle, self.points)


@dataclass(frozen=True, eq=False)
class YieldingWallTask:
    elastic: WallTask

    def run(self, checkpoint: Checkpoint) -> tuple[Floats, Floats]:
        task, mesh = self.elastic, self.elastic.mesh
        with _failure_at(0):
            return cyclic_stresses(
                mesh.build(), task.solids, task.cycle, task.points, round(mesh.refinement), checkpoint
            )


@dataclass(frozen=True, eq=False)
class SectionTask:
    mesh: TipMesh
    solids: Solids
    cycle: LoadCycle

    def run(self, checkpoint: Checkpoint) -> tuple[Floats, Indices, Floats]:
        with _failure_at(0):
            return section_stresses(self.mesh.build(), self.solids, self.cycle)


@dataclass(frozen=True, eq=False)
class SurfaceTask:
    mesh: TipMesh
    solids: Solids
    cycle: LoadCycle
    inside: tuple[Floats, Floats] | None = None
    """Points and tangents, in place of the surface's."""

    def run(self, checkpoint: Checkpoint) -> tuple[Floats, Floats, Floats]:
        """Return the points, their tangents and their stresses."""
        with _failure_at(0):
            mesh = self.mesh.build()
            surface = Surface(*self.inside) if self.inside else surface_of(mesh)
            return *surface, surface_stresses(mesh, self.solids, self.cycle, surface)


@dataclass(frozen=True, eq=False)
class CollapseTask:
    section: Section
    length: float
    solids: Solids
    cycle: LoadCycle
    refinement: int
    enough: float
    """A factor on the loads that needs no closer figure."""

    def run(self, checkpoint: Checkpoint) -> Floats:
        """Return the factor on the loads at which the section collapses, and the x and y at which it gives way."""
        with _failure_at(self.length):
            mesh = _limit_mesh(self.section, self.length, self.refinement)
            return collapse_load(mesh, self.solids, self.cycle, self.enough)


@dataclass(frozen=True, eq=False)
class LimitFactorTask:
    section: Section
    length: float
    solids: Solids
    cycle: LoadCycle
    refinement: float

    def run(self, checkpoint: Checkpoint) -> Floats:
        with _failure_at(self.length):
            return limit_factors(_limit_mesh(self.section, self.length, self.refinement), self.solids, self.cycle)


@dataclass(frozen=True, eq=False)
class PlanTask:
    section: Section
    conductors: tuple[Conductor, ...]
    schedule: Schedule
    refinement: int

    def run(self, checkpoint: Checkpoint) -> PlannedCycle:
        with _failure_at(0):
            return plan_cycle(self.schedule, self.section, self.conductors, self.refinement)


@dataclass(frozen=True, eq=False)
class RecordTask:
    section: Section
    conductors: tuple[Conductor, ...]
    record: LoadRecord
    nonlinear: bool
    refinement: int

    def run(self, checkpoint: Checkpoint) -> RecordStates:
        with _failure_at(0):
            return record_states(
                self.record, self.section, self.conductors, self.nonlinear, self.refinement, checkpoint
            )


def increments_of(model: ModelKeys) -> Increments:
    """Return the load increments of a cyclic solve, for the model's tip and refinement."""
    if model.method == "neuber":
        return ELASTIC_INCREMENTS
    usual = INCREMENTS[model.tip]
    if model.increments:
        return replace(usual, settling=min(usual.settling, model.increments), measured=model.increments)
    return usual.times(model.refinement)


def _limit_mesh(section: Section, length: float, refinement: float) -> CrackMesh:
    """Mesh a section for a limit analysis. A length of 0 is the part with no crack."""
    if length:
        return sharp_mesh(section, length, LIMIT_SLENDERNESS, refinement)
    return converged_mesh(section, 0.0, section.span / 4, refinement)


@contextmanager
def _failure_at(length: float) -> Iterator[None]:
    """Turn a failure of the mesher or the solver into a SolveError that names the crack length."""
    try:
        yield
    except MeshingError as error:
        raise SolveError(f"at a crack length of {length:g} mm: {error}") from error
    except NotConvergedError as error:
        raise SolveError(
            f"no equilibrium was found at a crack length of {length:g} mm, even with short load increments; "
            "check the load against the cyclic curve, or raise model.refinement"
        ) from error


def map_mesh(case: MeshedCase) -> TipMesh:
    """Return the mesh on which the stress of the whole surface is found."""
    fine = tuple(sorted({name for regime in case.regimes for name in regime.fine_edges(case.section)}))
    return TipMesh(case.section, 0.0, "converged", case.span / 4, MAP_REFINEMENT, fine)
