"""The finite-element solutions of a case: at which lengths they are wanted is decided elsewhere."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from striation.analysis.workers import Workers
from striation.case.case import Case, Regime, StressCycle
from striation.errors import SolveError
from striation.kinetics.k_table import KTable
from striation.kinetics.table import StrainTable
from striation.materials.overlay import Overlay
from striation.meshing.converged import converged_mesh, sharp_mesh
from striation.meshing.mesh import CrackMesh, MeshingError
from striation.meshing.published import published_mesh
from striation.meshing.section import Section
from striation.solver.cycle import CyclicSolution, Increments, solve_cycle
from striation.solver.fields import Fields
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
    def __init__(self, case: Case, workers: Workers) -> None:
        self._case, self._workers = case, workers
        self._cyclic: dict[tuple[StressCycle, float], CyclicSolution] = {}
        self._unit_k: dict[float, float] = {}

    @property
    def meshed(self) -> bool:
        return bool(self._case.section and self._case.stress_cycles)

    @property
    def _section(self) -> Section:
        assert self._case.section is not None
        return self._case.section

    @property
    def lengths(self) -> list[float]:
        """Of the cyclic solutions."""
        return sorted({length for _, length in self._cyclic})

    def add_cycles(self, lengths: Sequence[float]) -> None:
        longest_first = sorted(lengths, reverse=True)  # they take longest, and should not run alone at the end
        tasks = [(load, length) for length in longest_first for load in self._case.stress_cycles]
        self._cyclic.update(zip(tasks, self._workers.map(self._solve_cycle, tasks), strict=True))

    def add_k(self, lengths: Sequence[float]) -> None:
        self._unit_k.update(zip(lengths, self._workers.map(self._solve_k, lengths), strict=True))

    def fields(self, regime: Regime) -> list[Fields]:
        if regime.load is None or self._case.model.method != "damage":
            return []
        return [self._cyclic[regime.load, length].fields for length in self.lengths]

    def k_table(self, regime: Regime) -> KTable | None:
        if regime.load is None:
            return regime.k_table
        lengths, unit_k = np.array(sorted(self._unit_k.items())).T
        high, low, shares = regime.load.max_stress, regime.load.min_stress, np.array([regime.share])
        return KTable(lengths, high * unit_k[None], low * unit_k[None], shares, np.array([high]), self._section.span)

    def strain_table(self, regime: Regime) -> StrainTable:
        """The samples start alike at every length; the shortest ligament decides how many all have."""
        if regime.load is None:
            assert regime.strain_table is not None
            return regime.strain_table
        solutions = [self._cyclic[regime.load, length] for length in self.lengths]
        distances = solutions[-1].distances
        rows = np.array([solution.strain_amplitude[: len(distances)] for solution in solutions])
        if self._case.model.method == "neuber" and (curve := self._case.material.cyclic_curve):
            rows = curve.neuber(rows)
        return StrainTable(np.array(self.lengths), distances, rows)

    def carries_all_loads(self, length: float) -> bool:
        material, loads = self._case.material, self._case.stress_cycles
        assert material.flow_stress is not None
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
        overlay, increments = Overlay.from_curve(curve), INCREMENTS[model.tip].times(model.refinement)
        if model.method == "neuber":
            overlay, increments = Overlay.elastic(curve.elasticity), Increments(1, 1, extrapolate=False)
        with _failure_at(length):
            return solve_cycle(
                self._mesh(length),
                overlay,
                load.max_stress,
                load.min_stress,
                increments,
                self._workers.checkpoint,
            )

    def _solve_k(self, length: float) -> float:
        with _failure_at(length):
            mesh = sharp_mesh(self._section, length, K_SLENDERNESS)
            return unit_stress_intensity(mesh, self._case.material.elasticity)
