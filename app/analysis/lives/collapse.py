"""How far along its path the crack can go before the section fails to carry the load."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from striation.analysis.solving.lengths import first_meshed, meshable
from striation.analysis.solving.solutions import Solutions
from striation.analysis.solving.tasks import LimitTask
from striation.case.case import Case
from striation.kinetics.path import CrackPath
from striation.materials.material import Material
from striation.materials.solid import Solids
from striation.meshing.section import StressState
from striation.solver.cracks.limit_load import flowing, worst_instants
from striation.solver.loads.kinds import LoadCycle

RESOLUTION = 0.002  # of the crack length; the limit load itself is no more exact than that


def standing_path(case: Case, solutions: Solutions) -> tuple[CrackPath, list[str]]:
    """The part of the path on which the section stands, and what the analyst should know about it."""
    if case.front:
        return _overloaded_front(case)
    if not case.meshed:
        return case.path, []
    if not all(material.flow_stress for material in case.materials):
        return case.path, ["Collapse is not checked, as a material has no yield_strength."]

    def carries(length: float) -> bool:
        return _carries_all_loads(case, solutions, meshable(case, [max(length, first_meshed(case))])[0])

    path = _last_standing(case.path, carries)
    if path == case.path:
        return path, []
    where = f"beyond a crack of {path.final:g} mm" if path.segment_count else "once any crack grows, if at all"
    flow_stresses = " and ".join(f"{_flow_stress(case, m, m.temperature):.0f}" for m in case.materials)
    return path, [f"The section cannot carry the load {where}: it collapses at a flow stress of {flow_stresses} MPa."]


def _flow_stress(case: Case, material: Material, temperature: float) -> float:
    """The cyclic solve cannot carry more than its curve does, whatever the stated strengths."""
    curve = material.curve_near(temperature) if case.model.method == "damage" else None
    return min(material.flow_stress_at(temperature) or 0, curve.highest_stress if curve else math.inf)


def _carries_all_loads(case: Case, solutions: Solutions, length: float) -> bool:
    assert case.section is not None
    plans, section = solutions.plans, case.section.flat(StressState.PLANE_STRESS)  # a solid plate is no weaker
    tasks, ends = [], dict[tuple[float, ...], tuple[Solids, list[float]]]()
    for regime in plans.loaded:
        # The hottest of the whole first ligament, so that a longer crack is never judged stronger.
        hottest = float(plans.temperatures(regime, np.linspace(case.path.initial, section.span, 50)).max())
        flows = tuple(_flow_stress(case, material, hottest) for material in case.materials)
        solids = Solids(tuple(flowing(m.elasticity, f, m.density) for m, f in zip(case.materials, flows, strict=True)))
        if regime.nominal:  # the highest of all end stresses speaks for the rest
            stresses = ends.setdefault(flows, (solids, []))[1]
            stresses += [regime.nominal.max_stress.max(), regime.nominal.min_stress.min()]
        else:
            tasks.append(LimitTask(section, length, solids, worst_instants(plans.largest(regime))))
    for solids, stresses in ends.values():
        cycle = worst_instants(LoadCycle.of_end_stress(max(stresses), min(stresses)))
        tasks.append(LimitTask(section, length, solids, cycle))
    return all(solutions.workers.run([task for task in tasks if len(task.cycle.values)]))


def _overloaded_front(case: Case) -> tuple[CrackPath, list[str]]:
    strongest = max(material.flow_stress or float("inf") for material in case.materials)
    cycles = [regime.nominal for regime in case.regimes if regime.nominal]
    if max(max(kinds.max_stress.max(), -kinds.min_stress.min()) for kinds in cycles) < strongest:
        return case.path, []
    return replace(case.path, final=case.path.initial), [f"The load exceeds the flow stress of {strongest:.0f} MPa."]


def _last_standing(path: CrackPath, carries: Callable[[float], bool]) -> CrackPath:
    """Up to the last segment end at which the section stands. A longer crack is never stronger."""
    if carries(path.final):
        return path
    if not carries(path.initial):
        return replace(path, final=path.initial)
    lengths = path.lengths.tolist()
    standing, fallen = 0, len(lengths) - 1
    while fallen - standing > 1 and lengths[fallen] - lengths[standing] > RESOLUTION * lengths[standing]:
        middle = (standing + fallen) // 2
        standing, fallen = (middle, fallen) if carries(lengths[middle]) else (standing, middle)
    return replace(path, final=lengths[standing])
