"""Heat conduction: ρc ∂T/∂t = ∇·(k∇T), on quadratic triangles. Edges with no condition are insulated."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import skfem
from skfem.helpers import dot, grad

from striation.meshing.mesh import Mesh
from striation.meshing.sections.section import StressState
from striation.solver.equilibrium.newton import NotConvergedError
from striation.solver.fem.cholesky import LinearSystem, SingularError
from striation.solver.fem.dissection import dissect
from striation.solver.loads.kinds import Path
from striation.solver.loads.temperature import TemperatureField
from striation.solver.tensors import Floats

STEP_GROWTH = 1.3
FIRST_STEP = 1e-3
"""The first time step after a kink in the boundary conditions, over the time that heat takes to cross the wall."""
PERIODIC_TOLERANCE = 1e-4
STAGE = 1 - math.sqrt(0.5)
"""The parameter of the two-stage diagonally implicit Runge-Kutta rule, which is of second order and L-stable."""


@dataclass(frozen=True)
class Conductor:
    conductivity: float
    """The thermal conductivity, in W/(m·K)."""
    capacity: float
    """Density times specific heat, in J/(m³·K)."""


@dataclass(frozen=True)
class HeatedEdges:
    edges: tuple[str, ...]
    temperature: Path
    """The fluid's temperature or, if there is no film coefficient, that of the edges themselves."""
    film_coefficient: Path | None = None
    """The heat transfer coefficient, in W/(m²·K)."""


class Conduction:
    def __init__(self, mesh: Mesh, conductors: Sequence[Conductor], conditions: Sequence[HeatedEdges]) -> None:
        grid = skfem.MeshTri(np.ascontiguousarray(mesh.points.T), np.ascontiguousarray(mesh.cells.T))
        self._basis = basis = skfem.Basis(grid, skfem.ElementTriP2(), intorder=5)
        axisymmetric = mesh.section.state is StressState.AXISYMMETRIC

        def depth(w: Any) -> Any:
            return w.x[0] if axisymmetric else 1.0

        # The factors convert metres to mm.
        per_cell = np.array([(1e-3 * c.conductivity, 1e-9 * c.capacity) for c in conductors])
        k, capacity = per_cell[mesh.cell_materials].T[..., None]
        stiffness = skfem.BilinearForm(lambda u, v, w: k * dot(grad(u), grad(v)) * depth(w)).elemental(basis)
        mass = skfem.BilinearForm(lambda u, v, w: capacity * u * v * depth(w)).elemental(basis)
        self.stiffness, self.mass = stiffness.tocsr(), mass.tocsr()
        by_cell = [mass.tolocal(), stiffness.tolocal()]
        self.diffusivity = float(np.max(k / np.maximum(capacity, 1e-30)))
        self.films, self._held = {}, {}
        keys = grid.facets.T.astype(np.int64) @ [len(mesh.points), 1]
        for condition in conditions:
            facets = np.flatnonzero(np.isin(keys, np.sort(mesh.sides(condition.edges)) @ [len(mesh.points), 1]))
            if condition.film_coefficient:
                edge = basis.boundary(facets)
                film = skfem.BilinearForm(lambda u, v, w: 1e-6 * u * v * depth(w)).elemental(edge)
                self.films[condition] = film.tocsr()
                by_cell.append(np.zeros(by_cell[0].shape))
                np.add.at(by_cell[-1], edge.tind, film.tolocal())
            else:
                self._held[condition] = basis.get_dofs(facets).all()
        self._is_held = np.isin(np.arange(basis.N), np.concatenate([[], *self._held.values()]))
        self._by_cell, nodes = np.array(by_cell), np.ascontiguousarray(basis.element_dofs.T, dtype=np.int64)
        self._fronts = dissect(basis.doflocs.T, nodes, nodes, per_node=1)
        self._factorised = lru_cache(maxsize=2)(self._factorise)

    def steady(self, times: Floats) -> TemperatureField:
        return self.field([self._solve(time, 0.0, np.zeros(self._basis.N)) for time in times])

    def transient(self, times: Floats, initial: float | None) -> TemperatureField:
        """Solve from a uniform `initial` temperature or, if there is none, from the steady state at the first time."""
        start = self.steady(times[:1]).values[0] if initial is None else np.full(self._basis.N, initial)
        return self.field(self._march(times, start))

    def periodic(self, times: Floats) -> TemperatureField:
        """Find the transient that ends as it starts, by GMRES on its first temperatures.

        A mode that decays at the rate λ leaves 1 − exp(−λP) of its error as drift over a period P. So the error is
        close to drift·(1 + 1/λP), which one steady solve gives for all modes, and a few passes suffice for any P.
        """
        from scipy.sparse.linalg import LinearOperator, gmres

        films = [[c.film_coefficient(t) if c.film_coefficient else 0.0 for t in times] for c in self.films]
        means = tuple(float(np.trapezoid(film, times) / np.ptp(times)) for film in films)
        steady, start = self._factorise(0.0, means), self.steady(times[:1]).values[0]

        def error(first: Floats) -> Floats:
            drift = self._march(times, first)[-1] - first
            return np.asarray(drift + steady.solve(self.mass @ drift, 0 * drift) / np.ptp(times))

        known = error(start)
        operator = LinearOperator((len(start),) * 2, lambda change: known - error(start + change), dtype=np.float64)
        change, failed = gmres(operator, known, rtol=PERIODIC_TOLERANCE, atol=1e-6, restart=40, maxiter=2)
        if failed:
            raise NotConvergedError("no periodic temperatures were found")
        return self.field(self._march(times, start + change))

    def _march(self, times: Floats, first: Floats) -> list[Floats]:
        states = [first]
        for start, step in zip(times[:-1], np.diff(times), strict=True):
            inertia = float(f"{1 / (STAGE * step):.10g}")
            stage = self._solve(start + STAGE * step, inertia, states[-1])
            states.append(self._solve(start + step, inertia, states[-1] + (1 / STAGE - 1) * (stage - states[-1])))
        return states

    def _solve(self, time: float, inertia: float, old: Floats) -> Floats:
        """Solve one implicit stage: (inertia·M + K + Σ h·H) T = inertia·M·old + Σ h·H·T_fluid."""
        coefficients = tuple(c.film_coefficient(time) if c.film_coefficient else 0.0 for c in self.films)
        held, heat = np.zeros(len(old)), inertia * (self.mass @ old)
        for (condition, film), coefficient in zip(self.films.items(), coefficients, strict=True):
            heat += coefficient * (film @ np.full(len(old), condition.temperature(time)))
        for condition, unknowns in self._held.items():
            held[unknowns] = condition.temperature(time)
        return self._factorised(inertia, coefficients).solve(heat, held)

    def _factorise(self, inertia: float, coefficients: tuple[float, ...]) -> LinearSystem:
        system = LinearSystem(self._fronts, int(self._basis.N))
        cell_matrices = np.tensordot([inertia, 1.0, *coefficients], self._by_cell, 1)
        try:
            system.factorise(cell_matrices, np.ones(len(cell_matrices), dtype=np.bool_), self._is_held)
        except SingularError:
            raise NotConvergedError("no edge exchanges heat, so there is no steady temperature") from None
        return system

    def field(self, states: list[Floats]) -> TemperatureField:
        return TemperatureField(self._basis.doflocs.T, np.array(states), self._basis.element_dofs.T.astype(np.int64))


def time_steps(kinks: Floats, crossing_time: float, refinement: int) -> Floats:
    """Choose times that include every kink in the boundary conditions. Steps are short after each, and then grow."""
    fewest = refinement * int(np.clip(150 // len(kinks), 2, 12))
    times, step = [float(kinks[0])], FIRST_STEP * crossing_time / 10
    for end in kinks[1:].tolist():
        longest = (end - times[-1]) / fewest
        step = min(step, FIRST_STEP * crossing_time / refinement)
        while end - times[-1] > 1.2 * (step := min(step * STEP_GROWTH ** (1 / refinement), longest)):
            times.append(times[-1] + step)
        times.append(end)
    return np.array(times)
