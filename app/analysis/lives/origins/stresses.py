"""The elastic cycles of the uncracked part, at points on its surface or below."""

import numpy as np

from striation.analysis.solving.plans.plan import LoadedPlan
from striation.analysis.solving.tasks import SurfaceTask, map_mesh
from striation.analysis.solving.workers import Workers
from striation.case.case import Case, UnplacedCase
from striation.case.regimes import EndStress
from striation.kinetics.cycles.passes import paired_cycles, pass_cycles
from striation.kinetics.damage.surface import SurfaceCycles
from striation.materials.elasticity import Floats
from striation.solver.tensors import von_mises


def stresses_at(
    case: UnplacedCase, plans: list[LoadedPlan], workers: Workers, inside: tuple[Floats, Floats] | None = None
) -> tuple[Floats, Floats, list[Floats]]:
    """The points, their tangents, and each plan's stress as (instant, point, component)."""
    instants = [plan.k_instants() for plan in plans]
    solved = workers.run([SurfaceTask(map_mesh(case), case.solids.elastic(), cycle, inside) for cycle, _ in instants])
    tensors = [
        plan.by_instant(np.tensordot(weights, own[2], 1))
        for plan, (_, weights), own in zip(plans, instants, solved, strict=True)
    ]
    return solved[0][0], solved[0][1], tensors


def cycles_of(
    case: Case, plans: list[LoadedPlan], tensors: list[Floats], points: Floats, component: int
) -> SurfaceCycles:
    """Of one normal stress, raised or lowered as the other components change its von Mises range."""
    parts = []
    for plan, stress in zip(plans, tensors, strict=True):
        service, resting, regime = stress[:-1], stress[-1, :, component], plan.regime
        changes = service - service[service[..., component].argmin(axis=0), np.arange(len(points))]
        changes = service if isinstance(regime, EndStress) else changes
        signed = (
            service[..., component]
            * von_mises(changes).max(axis=0)
            / np.abs(changes[..., ::2]).max(axis=(0, 2)).clip(1e-9)
        )
        if isinstance(regime, EndStress):
            ends = np.multiply.outer([regime.cycles.max_stress, regime.cycles.min_stress], signed[0])
            high, low, counts = ends.max(axis=0), ends.min(axis=0), regime.cycles.counts[:, None]
        else:
            (high, low), counts = pass_cycles(signed.T), np.ones((1, 1))
        heat = plan.largest.temperatures(points) if regime.heated else np.full((1, 1), regime.temperature)
        rows = high + resting, low + resting, plan.passes * counts, heat.min(axis=0), heat.max(axis=0)
        parts.append(np.array(np.broadcast_arrays(*rows)))
    if case.model.pair_regimes:
        largest = np.stack([part[:, 0] for part in parts], axis=1)
        up, down, shares = paired_cycles(np.array([plan.regime.passes for plan in plans]), largest[0], largest[1])
        top, bottom = (np.take_along_axis(largest, own[None], axis=1) for own in (up, down))
        pairs = [top[0], np.minimum(bottom[1], top[0]), shares, np.minimum(top, bottom)[3], np.maximum(top, bottom)[4]]
        parts = [*(part[:, 1:] for part in parts), np.array(pairs)]
    return SurfaceCycles(*np.hstack(parts))
