"""Where a through crack meets the assessment curve, or a toughness that depends on the temperature."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from striation.analysis.solving.intensities import Intensities
from striation.analysis.solving.lengths import sample_k
from striation.analysis.solving.limit_loads import load_over_limit
from striation.analysis.solving.plans.plan import LoadedPlan
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.workers import Workers
from striation.case.case import Case, FrontCase, MeshedCase
from striation.case.regimes import EndStress, Pairs
from striation.kinetics.assessment.curves import FailureCurve
from striation.kinetics.assessment.demand import Demand, Occasion, first_crossing, judged_instants
from striation.kinetics.laws.k_table import KTable
from striation.kinetics.laws.path_growth import nodes_of
from striation.kinetics.life import Stop
from striation.materials.elasticity import Floats
from striation.materials.growth.law import MM_PER_M
from striation.materials.interpolation import monotone_cubic
from striation.solver.cracks.lengths import spaced_lengths

REACH = 0.9  # of the way across the part, as far as which a critical length is sought
SHEET_REACH = 1e5  # mm
LIMIT_INTERVALS = 4
JUDGED_LENGTHS = 500


@dataclass(frozen=True, eq=False)
class ThroughLimits:
    lengths: Floats
    demand: Demand
    curve: FailureCurve | None

    @property
    def stop(self) -> Stop:
        return "assessment" if self.curve else "fracture"

    def critical(self, load: float = 1.0) -> float | None:
        """Under this factor on the service loads."""
        return first_crossing(self.lengths, self.demand.times(load).use(self.curve).max(axis=1, initial=0))


def through_limits(case: Case, workers: Workers) -> ThroughLimits | None:
    """None where the highest K and one toughness say all."""
    if not case.has_limits:
        return None
    first, last = min(case.first_crack, case.path.final), case.path.final
    if case.assessment:
        last = max(last, REACH * case.span if isinstance(case, MeshedCase) else SHEET_REACH)
    case = replace(case, path=replace(case.path, final=last), lengths=None)
    solves = Solves.of(case, workers)
    sample_k(case, case.path, solves)
    marks = [at for at in (*nodes_of(solves.k.tables()), *case.layers.edges) if first < at < last]
    lengths = np.unique([*np.geomspace(first, last, JUDGED_LENGTHS), *marks, *(at * (1 - 1e-9) for at in marks)])
    if not (isinstance(case, MeshedCase) and case.assessment):
        return ThroughLimits(lengths, _demand(case, solves, lengths, []), case.failure_curve)
    if brittle := ThroughLimits(lengths, _demand(case, solves, lengths, []), None).critical():
        lengths = lengths[: np.searchsorted(lengths, 1.01 * brittle) + 1]  # the curve is met no later
        last = float(lengths[-1])
    wanted = spaced_lengths(max(first, min(case.first_meshed, last / 2)), last, case.span, LIMIT_INTERVALS)
    for _ in range(2):  # the second time, with a limit analysis at the critical length itself
        solved = case.tip_lengths.meshable(wanted)
        limits = ThroughLimits(lengths, _demand(case, solves, lengths, solved), case.failure_curve)
        critical = limits.critical()
        if critical is None or np.abs(np.array(solved) / critical - 1).min() < 0.02:
            break
        wanted.append(float(f"{critical:.3g}"))
    return limits


def _demand(case: Case, solves: Solves, lengths: Floats, limit_lengths: Sequence[float]) -> Demand:
    ratios = load_over_limit(solves.plans.loaded, limit_lengths, solves.workers) if limit_lengths else []
    unit_k, layers, parts = np.sqrt(np.pi * lengths / MM_PER_M), case.layers.index(lengths), []
    strength = min(material.yield_stress or 1.0 for material in case.layers.items)
    for number, regime in enumerate(case.regimes):
        if isinstance(regime, Pairs):  # they are made of the others' instants
            continue
        plan, resting, lr = solves.plans[regime], 0 * lengths, 0 * lengths
        if isinstance(plan, LoadedPlan):
            service, primary, resting = (_along(solves.k, own, lengths) for own in solves.k.by_origin(plan))
        elif isinstance(regime, EndStress):
            stresses = np.array([[regime.cycles.max_stress.max()], [regime.cycles.min_stress.min()]])
            service = primary = stresses * unit_k
            lr = np.abs(stresses) / min(
                own.yield_stress_at(regime.temperature) or math.inf for own in case.layers.items
            )
        elif table := solves.k.table(regime):
            service = primary = table.at(lengths).k_max
        else:
            continue
        if ratios:  # a limit load is nearly a power of the ligament
            places = [-np.log(case.span - at) for at in (np.array(limit_lengths), lengths)]
            lr = np.exp(monotone_cubic(places[0], np.log(np.maximum(ratios[number], 1e-30)), places[1])).round(12)
        temperature = plan.temperatures(lengths)
        instants, between = judged_instants(temperature, plan.continuous and case.toughness_varies)
        if between is not None:
            service, primary, lr, temperature = (
                between.T @ np.broadcast_to(own, temperature.shape) for own in (service, primary, lr, temperature)
            )
        moments = instants.tolist() if len(instants) > 1 else range(len(service))
        toughness = np.choose(layers, [material.toughness_at(temperature) for material in case.layers.items])
        if isinstance(case, FrontCase):  # the sheet's two tips may be in any of its materials
            toughness = np.min([material.toughness_at(temperature) for material in case.layers.items], axis=0)
        arrays = np.broadcast_arrays(primary, service - primary, resting, lr, strength * unit_k, toughness, temperature)
        parts.append(Demand([Occasion(number, at) for at in moments], *(own.T for own in arrays)))
    return Demand.joined(parts or [Demand([], *np.zeros((7, len(lengths), 0)))])


def _along(k: Intensities, rows: Floats, lengths: Floats) -> Floats:
    return KTable(np.array(k.lengths), rows, rows, np.ones(len(rows)), np.zeros(len(rows)), k.span).at(lengths).k_max
