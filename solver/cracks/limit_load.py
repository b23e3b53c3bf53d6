"""Whether a cracked section can carry a load, by limit analysis on a perfectly plastic material.

A hardening curve carries any load if it is extended far enough, so a converged cyclic solve proves nothing.
Here the material yields at the flow stress and keeps only a trace of stiffness, so that Newton converges on
both sides of the limit. Past the limit that trace takes up the excess load, and its share of the work shows it.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from striation.materials.elasticity import Elasticity
from striation.materials.overlay import Overlay
from striation.materials.solid import Property, Solid, Solids
from striation.meshing.mesh import CrackMesh
from striation.solver.equilibrium.body import State
from striation.solver.equilibrium.increments import follow
from striation.solver.equilibrium.newton import Newton, NotConvergedError
from striation.solver.loads.kinds import LoadCycle, Secondary
from striation.solver.loads.on_mesh import Loading
from striation.solver.tensors import Floats, deviator, strain_intensity

TRACE_STIFFNESS = 1e-4
EXCESS_SHARE = 0.003
FACTOR_RESOLUTION = 0.005
LOAD_STEPS = (0.0, 0.01, 0.03, 0.1, 0.25, 0.5, 0.7, 0.85, 0.95, 1.0)  # small at first, to meet a gross overload early


def flowing(elasticity: Elasticity, flow_stress: float, density: float | None = None) -> Solid:
    hardening = ((0.0, Overlay.bilinear(elasticity, flow_stress, TRACE_STIFFNESS)),)
    return Solid(Property.constant(elasticity.young_modulus), elasticity.poisson_ratio, hardening, density=density)


def worst_instants(cycle: LoadCycle) -> LoadCycle:
    """Those that can bring collapse. Heat, residual stress and displacements cannot: yielding relieves them."""
    values = cycle.values * [not isinstance(load, Secondary) for load in cycle.loads]
    values = np.unique(values[np.any(values != 0, axis=1)], axis=0)
    if cycle.is_end_stress and len(values):
        # A crack that closes is never weaker than one that opens, so mild compression needs no check.
        values = values[[-1, 0] if -values[0, 0] > values[-1, 0] else [-1]]
    elif len(values) > 1:
        values = values[[_is_extreme(values / np.abs(values).max(axis=0).clip(1e-300), i) for i in range(len(values))]]
    return replace(cycle, values=values, temperature=0.0, heated_edges=())


def carries(mesh: CrackMesh, solids: Solids, cycle: LoadCycle) -> bool:
    loading = Loading(mesh, solids, cycle)
    return all(_carries(loading, mix) for mix in np.eye(len(cycle.values)) if np.any(mix @ cycle.values))


def _is_extreme(points: Floats, index: int) -> bool:
    """Safe loads form a convex set, so a blend of other loads and of no load needs no check."""
    from scipy.optimize import nnls

    others = np.vstack([np.delete(points, index, axis=0), 0 * points[0]])
    return bool(nnls(np.vstack([others.T, np.ones(len(others))]), np.append(points[index], 1))[1] > 1e-9)


def limit_factors(mesh: CrackMesh, solids: Solids, cycle: LoadCycle) -> Floats:
    """By which each instant's loads may be multiplied before the section collapses."""
    loading = Loading(mesh, solids, cycle)
    return np.array([_limit_factor(loading, mix) for mix in np.eye(len(cycle.values))])


def load_ratios(loads: Floats, extremes: Floats, ratios: Floats) -> Floats:
    """Load over limit load at each instant, from that of the `extremes` as (extreme, …).

    Safe loads form a convex set, so the sum over any blend of extremes is never too low.
    """
    from scipy.optimize import nnls

    if not len(extremes):
        return np.zeros((len(loads), *ratios.shape[1:]))
    if extremes.shape[1] == 1:  # an extreme of the other sign is left out where it is the milder
        return np.asarray(np.multiply.outer(np.abs(loads[:, 0]), (ratios.T / np.abs(extremes[:, 0])).max(axis=-1)))
    scale = np.abs(extremes).max(axis=0).clip(1e-300)
    hull = np.vstack([np.vstack([extremes / scale, 0 * scale]).T, np.ones(len(extremes) + 1)])
    return np.asarray([nnls(hull, np.append(own / scale, 1))[0][:-1] for own in loads] @ ratios)


def _carries(loading: Loading, mix: Floats) -> bool:
    return _reached(Newton(loading.body), loading, mix, loading.body.unloaded, LOAD_STEPS) is not None


def _limit_factor(loading: Loading, mix: Floats) -> float:
    """From first yield upward in growing steps, then closing in from the last state that stood."""
    newton, rest = Newton(loading.body), loading.body.unloaded
    small = newton.solve(rest, loading.instant(1e-6 * mix), rest.displacement)
    yielded = strain_intensity(small.material.strain).max() / rest.matter.overlay.yield_strain_intensity.min()
    state, low, high = rest, 0.0, math.inf
    while high > low * (1 + FACTOR_RESOLUTION) and low < 1e6:
        factor = (low + high) / 2 if math.isfinite(high) else 1.5 * low or 1e-6 / max(float(yielded), 1e-12)
        try:
            reached = _reached(newton, loading, mix, state, (low, factor))
        except NotConvergedError:
            reached = None
        state, low, high = (reached, factor, high) if reached else (state, low, factor)
    return low


def _reached(newton: Newton, loading: Loading, mix: Floats, start: State, factors: Sequence[float]) -> State | None:
    """None if the section gives way before the last factor."""
    previous, volumes = start, loading.elements.volumes.ravel()
    trace_modulus = 2 * TRACE_STIFFNESS * previous.matter.overlay.shear_modulus[:, None]
    for _, state in follow(newton, start, lambda factor: loading.instant(factor * mix), factors):
        change = state.material.strain - previous.material.strain
        trace_work = np.einsum("p,pi,pi", volumes, trace_modulus * deviator(state.material.strain), change)
        if trace_work > EXCESS_SHARE * state.internal_force @ (state.displacement - previous.displacement):
            return None
        previous = state
    return previous
