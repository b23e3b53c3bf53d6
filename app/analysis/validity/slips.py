"""Warnings for a case that is valid, but probably not what its author meant."""

from collections.abc import Iterator

import numpy as np

from striation.analysis.solving.solutions import Solutions
from striation.analysis.solving.tasks import StressTask
from striation.case.case import Case, Regime
from striation.errors import SolveError
from striation.kinetics.cycles.counting import COMPRESSION_WEIGHT
from striation.meshing.section import Edge, Section, StressState
from striation.solver.loads.kinds import Rotation, Tension

NOTABLE_STRESS_RATIO = 1.5  # over three times in life


def slip_warnings(case: Case, solutions: Solutions) -> Iterator[str]:
    if case.section and case.meshed:
        for regime in case.regimes:
            yield from _dry_faces(case.section, regime)
        yield from _other_plane(case, case.section, solutions)
        yield from _unstated_reference(case)


def start_slip_checks(case: Case, solutions: Solutions) -> None:
    if case.section and case.meshed:
        solutions.workers.start(_stress_tasks(case, case.section, solutions))


def _dry_faces(section: Section, regime: Regime) -> Iterator[str]:
    loads, mouth = regime.schedule.loads if regime.schedule else (), section.boundary[0].name
    pressed = {
        edge for load, path in loads if isinstance(load, Tension) and min(path.values) < 0 for edge in load.edges
    }
    if mouth in pressed and Edge.CRACK not in pressed:
        yield (
            f'Regime "{regime.name}": pressure acts on "{mouth}", where the crack opens, but not on its faces. A fluid '
            'would enter and shorten the life; add "crack" to the edges unless it is sealed.'
        )


def _unstated_reference(case: Case) -> Iterator[str]:
    expansions = {material.expansion for material in case.materials} - {None}
    if len(expansions) > 1 and case.model.stress_free_temperature is None:
        yield (
            "The regions expand differently, so the life depends on the temperature at which they were free of stress. "
            "Temperatures given as loads count from 20 °C, and a regime's own temperature strains nothing. "
            "Set model.stress_free_temperature."
        )


def _stress_tasks(case: Case, section: Section, solutions: Solutions) -> list[StressTask]:
    """None where only the ends are loaded, which stresses the crack's plane most."""
    plans = solutions.plans
    cycles = [plans.largest(regime) for regime in plans.loaded]
    sideways = any(
        isinstance(load, Rotation) or (isinstance(load, Tension) and load != Tension())
        for cycle in cycles
        for load in cycle.loads
    )
    if section.mouth_length or not (sideways or any(cycle.heated for cycle in cycles)):
        return []
    spacing = max(min(case.path.final, section.span / 2) / 10, section.span / 2000)
    return [StressTask(section.flat(StressState.PLANE_STRAIN), spacing, plans.solids, cycle) for cycle in cycles]


def _other_plane(case: Case, section: Section, solutions: Solutions) -> Iterator[str]:
    try:
        solved = solutions.workers.run(_stress_tasks(case, section, solutions))
    except SolveError:
        yield "The uncracked part could not be solved, so other planes than the crack's are not checked."
        return
    cubes = np.zeros(3)
    for regime, (depths, stresses) in zip(solutions.plans.loaded, solved, strict=False):
        mean = stresses[:, depths <= max(case.path.final, depths[0])].mean(axis=1)
        tensile = np.ptp(np.maximum(mean, 0), axis=0)
        cubes += regime.passes * (tensile + COMPRESSION_WEIGHT * (np.ptp(mean, axis=0) - tensile)) ** 3
    across, opening, hoop = np.cbrt(cubes / sum(regime.passes for regime in solutions.plans.loaded))
    others = {"the stress along x": across} | ({"the hoop stress": hoop} if section.state == "axisymmetric" else {})
    name = max(others, key=others.__getitem__)
    if others[name] > max(NOTABLE_STRESS_RATIO * opening, 1e-3):
        yield (
            f"Along the crack's path {name} has a range of about {others[name]:.3g} MPa, against {opening:.3g} MPa "
            "that opens this crack. A crack in the plane that it opens would grow far faster, and is not modelled."
        )
