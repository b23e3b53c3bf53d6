"""How far along its path the crack can go before the section fails to carry the load."""

from collections.abc import Callable
from dataclasses import replace

from striation.analysis.lengths import first_meshed, meshable
from striation.analysis.solutions import Solutions
from striation.case.case import Case
from striation.kinetics.path import CrackPath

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
        return solutions.carries_all_loads(meshable(case, [max(length, first_meshed(case))])[0])

    path = _last_standing(case.path, carries)
    if path == case.path:
        return path, []
    where = f"beyond a crack of {path.final:g} mm" if path.segment_count else "once the initial crack grows, if at all"
    flow_stresses = " and ".join(f"{material.flow_stress:.0f}" for material in case.materials)
    return path, [f"The section cannot carry the load {where}: it collapses at a flow stress of {flow_stresses} MPa."]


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
