"""Solids, loads and small bodies that the tests of several rooms use."""

import numpy as np
import skfem

from striation.materials.elasticity import Elasticity
from striation.materials.overlay import Overlay
from striation.materials.solid import Property, Solid, Solids
from striation.meshing.converged import converged_mesh
from striation.meshing.mesh import cell_sides
from striation.meshing.sections.section import StressState
from striation.solver.equilibrium.body import Body, Instant
from striation.solver.equilibrium.increments import follow
from striation.solver.equilibrium.newton import Newton
from striation.solver.fem.elements import Elements
from striation.solver.loads.kinds import LoadCycle
from striation.solver.loads.on_mesh import Loading
from striation.solver.loads.temperature import TemperatureField

E, NU, ALPHA = 200_000, 0.3, 1.2e-5
STEEL = Elasticity(E, NU)
SOLID_STEEL = Solid(Property.constant(E), NU, (), Property.constant(ALPHA), 7800)
ELASTIC = Solids((Solid(Property.constant(E), NU),))
PLANE_STRAIN, PLANE_STRESS, AXISYMMETRIC, SOLID = StressState
FLAT_STATES = [PLANE_STRAIN, PLANE_STRESS, AXISYMMETRIC]
NONE = np.empty(0, dtype=np.int64)


def elastic_overlay(elasticity):
    return Overlay.uniform(elasticity, np.empty(0), np.empty(0))


def under(body, force):
    """Forces alone, on the material as it was unloaded."""
    return Instant(force, body.unloaded.matter)


def grid(xs, ys, nodes, move=lambda points: points):
    """(points, cells) on grid lines, with four or nine nodes a cell; `move` shifts the corner nodes."""
    corners = skfem.MeshQuad1.init_tensor(np.asarray(xs, float), np.asarray(ys, float))
    mesh = skfem.MeshQuad1(move(corners.p.T.copy()).T, corners.t[::-1])
    if nodes == 9:
        mesh = skfem.MeshQuad2.from_mesh(mesh)
    return mesh.doflocs.T.copy(), mesh.dofs.element_dofs.T.astype(np.int64)


def on(points, axis, level):
    return np.flatnonzero(np.isclose(points[:, axis], level))


def edge_tension(elements, axis, level):
    sides = cell_sides(elements.cells)
    return elements.edge_load(sides[np.isin(sides, on(elements.points, axis, level)).all(axis=1)], lambda x, n: n)


def block(nodes, state, overlay):
    """A distorted 3 × 3 patch on rollers at x = 0 and y = 0, with unit loads on its top and its side."""

    def distort(points):
        inner = np.all((points > 0) & (points < 3), axis=1)
        points[inner] += np.random.default_rng(1).uniform(-0.3, 0.3, (4, 2))
        return points

    points, cells = grid(range(4), range(4), nodes, distort)
    elements = Elements(points, cells, state)
    body = Body(elements, overlay, np.r_[2 * on(points, 0, 0), 2 * on(points, 1, 0) + 1], NONE)
    return body, edge_tension(elements, 1, 3), edge_tension(elements, 0, 3)


def tube(overlay, cells_across):
    points, cells = grid(np.linspace(100, 200, cells_across + 1), [0, 10], 9)
    elements = Elements(points, cells, AXISYMMETRIC)
    body = Body(elements, overlay, 2 * np.arange(len(points)) + 1, NONE)
    return body, -edge_tension(elements, 0, 100), 2 * on(points, 0, 200)[0]


def load(body, forces, increments=1):
    """The equilibrium at each of a series of forces."""
    newton, state, states = Newton(body), body.unloaded, []
    for start, end in zip([0 * forces[0], *forces], forces, strict=False):
        times = np.linspace(0, 1, increments + 1)
        *_, (_, state) = follow(newton, state, lambda t, a=start, b=end: under(body, a + t * (b - a)), times)
        states.append(state)
    return states


def once(load=None, value=1.0, temperature=20.0, edges=()):
    return LoadCycle((load,) if load else (), np.array([[value] if load else []]), temperature, edges)


def profile(x, *rows):
    return TemperatureField(np.column_stack([x, x]), np.array(rows, dtype=float))


def uncracked_stress(section, cycle, x, solid=SOLID_STEEL):
    """At points of the crack plane."""
    loading = Loading(converged_mesh(section, 0, 1, 2, cycle.heated_edges), Solids((solid,)), cycle)
    body, mix = loading.body, np.ones(1)
    displacement = Newton(body).solve(body.unloaded, loading.instant(mix), body.unloaded.displacement).displacement
    probe = loading.elements.probe(np.column_stack([x, np.zeros(len(x))]))
    virgin = body.unloaded.material.plastic_strain[: len(x)]
    return body.respond(probe, displacement, loading.matter(probe, mix), virgin).stress.T
