"""The finite-element solutions of a case: at which lengths they are wanted is decided elsewhere."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from striation.analysis.workers import Workers
from striation.case.case import Case, StressCycle
from striation.errors import SolveError
from striation.kinetics.table import StrainTable
from striation.materials.overlay import Overlay
from striation.meshing.converged import converged_mesh, sharp_mesh
from striation.meshing.mesh import CrackMesh, MeshingError
from striation.meshing.published import published_mesh
from striation.meshing.section import Section
from striation.solver.cycle import CyclicSolution, Increments, solve_cycle
from striation.solver.limit_load import carries
from striation.solver.newton import NotConvergedError
from striation.solver.stress_intensity import unit_stress_intensity

INCREMENTS = {
    "converged": Increments(settling=4, measured=16, extrapolate=True),
    "published": Increments(settling=4, measured=4, extrapolate=False),
}
K_SLENDERNESS = 300
LIMIT_SLENDERNESS = 50


@contextmanager
def _failure_at(length: float) -> Iterator[None]:
    try:
        yield
    except MeshingError as error:
        raise SolveError(f"at a crack length of {length:g} mm: {error}") from error
    except NotConvergedError as error:
        raise SolveError(
            f"no equilibrium was found at a crack length of {length:g} mm, even with short load increments; "
            "check the load against the cyclic curve, or raise model.refinement"
        ) from error


class Solutions:
    def __init__(self, case: Case, section: Section, workers: Workers) -> None:
        self._case, self._section, self._workers = case, section, workers
        self.cyclic: dict[tuple[StressCycle, float], CyclicSolution] = {}
        self.unit_stress_intensity: dict[float, float] = {}

    @property
    def lengths(self) -> list[float]:
        return sorted(self.unit_stress_intensity)

    def add(self, lengths: Sequence[float]) -> None:
        longest_first = sorted(lengths, reverse=True)  # they take longest, and should not run alone at the end
        tasks = [(load, length) for length in longest_first for load in self._case.stress_cycles]
        self.cyclic.update(zip(tasks, self._workers.map(self._solve_cycle, tasks), strict=True))
        self.unit_stress_intensity.update(zip(lengths, self._workers.map(self._solve_k, lengths), strict=True))

    def strain_table(self, load: StressCycle) -> StrainTable:
        """The samples start alike at every length; the shortest ligament decides how many all have."""
        solutions = [self.cyclic[load, length] for length in self.lengths]
        distances = solutions[-1].fields.mesh.sample_distances
        rows = [solution.strain_amplitude[: len(distances)] for solution in solutions]
        return StrainTable(np.array(self.lengths), distances, np.array(rows))

    def carries_all_loads(self, length: float) -> bool:
        material, loads = self._case.material, self._case.stress_cycles
        highest, lowest = max(load.max_stress for load in loads), min(load.min_stress for load in loads)
        # A crack that closes is never weaker than one that opens, so mild compression needs no check.
        stresses = [highest, lowest] if -lowest > highest else [highest]
        with _failure_at(length):
            mesh = sharp_mesh(self._section, length, LIMIT_SLENDERNESS)
            return all(carries(mesh, material.elasticity, material.flow_stress, stress) for stress in stresses)

    def _mesh(self, length: float) -> CrackMesh:
        model = self._case.model
        if model.tip == "published":
            return published_mesh(self._section, length, model.refinement)
        return converged_mesh(self._section, length, model.segment, model.refinement)

    def _solve_cycle(self, task: tuple[StressCycle, float]) -> CyclicSolution:
        (load, length), model, curve = task, self._case.model, self._case.material.cyclic_curve
        assert curve is not None
        with _failure_at(length):
            return solve_cycle(
                self._mesh(length),
                Overlay.from_curve(curve),
                load.max_stress,
                load.min_stress,
                INCREMENTS[model.tip].times(model.refinement),
                self._workers.checkpoint,
            )

    def _solve_k(self, length: float) -> float:
        with _failure_at(length):
            mesh = sharp_mesh(self._section, length, K_SLENDERNESS)
            return unit_stress_intensity(mesh, self._case.material.elasticity)
