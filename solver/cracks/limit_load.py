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
MOST_SOLVED = 3  # instants, beyond which they are bounded by a few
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


def spanning_loads(cycle: LoadCycle) -> LoadCycle:
    """A few loads of which each instant's is a positive sum: the worst instants, or each load's peak and each alone."""
    worst = worst_instants(cycle)
    if len(values := worst.values) <= MOST_SOLVED:
        return worst
    alone = np.vstack([np.diag(values.max(axis=0).clip(min=0)), np.diag(values.min(axis=0).clip(max=0))])
    rows = np.unique([*values[np.abs(values).argmax(axis=0)[values.any(axis=0)]], *alone], axis=0)
    return replace(worst, values=rows[rows.any(axis=1)])


def load_ratios(loads: Floats, solved: Floats, ratios: Floats) -> Floats:
    """Load over limit load at each instant, from that of the `solved` loads as (load, crack length).

    Safe loads form a convex set, so the sum over any blend of loads is never too low. The least is taken.
    """
    from scipy.optimize import linprog

    if not len(solved):
        return np.zeros((len(loads), ratios.shape[1]))
    if solved.shape[1] == 1:  # an extreme of the other sign is left out where it is the milder
        return np.asarray(np.outer(np.abs(loads[:, 0]), (ratios.T / np.abs(solved[:, 0])).max(axis=-1)))
    scale, (distinct, places) = np.abs(solved).max(axis=0).clip(1e-300), np.unique(loads, axis=0, return_inverse=True)
    parts = np.hstack([(solved / scale).T, np.eye(len(scale)), -np.eye(len(scale))])  # the last take up rounding
    costs = np.r_[ratios.mean(axis=1) / ratios.max(), np.full(2 * len(scale), 1e4)]
    blends, left = np.zeros((len(distinct), len(costs))), np.ones(len(distinct), dtype=np.bool_)
    while left.any():  # the loads that blend one instant best do so for all that they can blend
        first = int(left.argmax())
        blends[first], left[first] = linprog(costs, A_eq=parts, b_eq=distinct[first] / scale).x, False
        if (used := blends[first] > 0).any():
            shares = np.linalg.lstsq(parts[:, used], (distinct / scale).T, rcond=None)[0]
            fits = (
                left
                & (shares.min(axis=0) >= 0)
                & (np.abs(parts[:, used] @ shares - (distinct / scale).T).max(axis=0) < 1e-9)
            )
            blends[np.ix_(fits, used)], left[fits] = shares.T[fits], False
    return np.asarray(blends[places.ravel(), : len(solved)] @ ratios)


def _carries(loading: Loading, mix: Floats) -> bool:
    return _reached(Newton(loading.body), loading, mix, loading.body.unloaded, LOAD_STEPS)[1] is None


def _limit_factor(loading: Loading, mix: Floats) -> float:
    """From first yield upward in growing steps. An overload gives an upper bound, and the next try is just under it."""
    newton, rest = Newton(loading.body), loading.body.unloaded
    small = newton.solve(rest, loading.instant(1e-6 * mix), rest.displacement)
    yielded = strain_intensity(small.material.strain).max() / rest.matter.overlay.yield_strain_intensity.min()
    state, low, high, factor, back = rest, 0.0, math.inf, 1e-6 / max(float(yielded), 1e-12), FACTOR_RESOLUTION
    while high > low * (1 + 1.01 * FACTOR_RESOLUTION) and low < 1e6:
        try:
            reached, bound = _reached(newton, loading, mix, state, (low, factor))
        except NotConvergedError:
            reached, bound, back = state, factor, math.inf
        if bound is None:
            state, low, back = reached, factor, FACTOR_RESOLUTION
            factor = (low + high) / 2 if math.isfinite(high) else 1.6 * low
        else:
            high, back = bound, 2 * back if math.isfinite(high) else back
            factor = max(high / (1 + back), (low + high) / 2)
    return low


def _reached(
    newton: Newton, loading: Loading, mix: Floats, start: State, factors: Sequence[float]
) -> tuple[State, float | None]:
    """With None if the section stands the last factor, or else the factor less the trace's share."""
    previous, volumes = start, loading.elements.volumes.ravel()
    trace_modulus = 2 * TRACE_STIFFNESS * previous.matter.overlay.shear_modulus[:, None]
    for factor, state in follow(newton, start, lambda factor: loading.instant(factor * mix), factors):
        change = state.material.strain - previous.material.strain
        trace_work = np.einsum("p,pi,pi", volumes, trace_modulus * deviator(state.material.strain), change)
        if trace_work > EXCESS_SHARE * (work := state.internal_force @ (state.displacement - previous.displacement)):
            return state, factor * float(1 - trace_work / max(work, trace_work))
        previous = state
    return previous, None
