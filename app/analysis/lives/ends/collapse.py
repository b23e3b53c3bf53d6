"""How far along its path the crack can go before the section fails to carry the load."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from striation.analysis.solving.plans.end_stress import EndStressPlan
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.tasks import LimitTask
from striation.case.case import Case, FrontCase, MeshedCase
from striation.kinetics.path import CrackPath
from striation.materials.material import Material
from striation.materials.solid import Solids
from striation.meshing.sections.section import StressState
from striation.solver.cracks.limit_load import flowing, worst_instants
from striation.solver.loads.kinds import LoadCycle


def standing_path(case: Case, solves: Solves) -> CrackPath:
    """The whole path, where collapse cannot be checked."""
    if isinstance(case, FrontCase):
        highest = max(max(own.cycles.max_stress.max(), -own.cycles.min_stress.min()) for own in case.end_stresses)
        return case.path if highest < strongest_flow_stress(case) else replace(case.path, final=case.path.initial)
    if isinstance(case, MeshedCase) and all(material.flow_stress for material in case.materials):
        return case.path.as_far_as(partial(_carries_all_loads, case, solves))
    return case.path


def strongest_flow_stress(case: FrontCase) -> float:
    return max(material.flow_stress or math.inf for material in case.materials)


def flow_stress(case: Case, material: Material, temperature: float) -> float:
    """The cyclic solve cannot carry more than its curve does, whatever the stated strengths."""
    curve = material.curve_near(temperature) if case.model.method == "damage" else None
    return min(material.flow_stress_at(temperature) or 0, curve.highest_stress if curve else math.inf)


def _carries_all_loads(case: MeshedCase, solves: Solves, length: float) -> bool:
    (length,) = case.tip_lengths.meshable([max(length, case.first_meshed)])
    section = case.section.flat(StressState.PLANE_STRESS)  # a solid plate is no weaker
    tasks, ends = [], dict[tuple[float, ...], tuple[Solids, list[float]]]()
    for plan in solves.plans.loaded:
        # The hottest of the whole first ligament, so that a longer crack is never judged stronger.
        hottest = float(plan.temperatures(np.linspace(case.path.initial, section.span, 50)).max())
        flows = tuple(flow_stress(case, material, hottest) for material in case.materials)
        solids = Solids(tuple(flowing(m.elasticity, f, m.density) for m, f in zip(case.materials, flows, strict=True)))
        if isinstance(plan, EndStressPlan):  # the highest of all end stresses speaks for the rest
            ends.setdefault(flows, (solids, []))[1].extend(plan.largest.values[:, 0])
        else:
            tasks.append(LimitTask(section, length, solids, worst_instants(plan.representative)))
    for solids, stresses in ends.values():
        cycle = worst_instants(LoadCycle.of_end_stress(max(stresses), min(stresses)))
        tasks.append(LimitTask(section, length, solids, cycle))
    return all(solves.workers.run([task for task in tasks if len(task.cycle.values)]))
