"""Warnings for a case that is valid, but probably not what its author meant."""

from collections.abc import Iterator, Sequence

import numpy as np

from striation.analysis.lives.outcome import Outcome
from striation.analysis.lives.pairing import cycles_if_paired
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.tasks import StressTask
from striation.analysis.validity.codes import Caveat, Code
from striation.analysis.validity.files import file_warnings
from striation.case.case import Case, FlawCase, MeshedCase
from striation.case.regimes import Regime
from striation.errors import InputError, SolveError
from striation.kinetics.cycles.counting import COMPRESSION_WEIGHT
from striation.kinetics.path import CrackPath
from striation.meshing.sections.section import Edge, Section, StressState
from striation.solver.cracks.cycle import CyclicSolution
from striation.solver.loads.kinds import Rotation, Tension

NOTABLE_STRESS_RATIO = 1.5  # over three times in life
NOTABLE_LOSS = 0.1  # of the life
UNCOUNTED = "The regimes make larger cycles with each other than each does alone, and those are not counted."


def slip_warnings(case: Case, solves: Solves) -> Iterator[Caveat]:
    yield from file_warnings(case)
    if isinstance(case, MeshedCase):
        for regime in () if isinstance(case, FlawCase) and case.centre is not None else case.regimes:
            yield from dry_faces(case.section, regime, case.section.boundary[0].name)
        yield from _other_plane(case, solves)
        yield from _unstated_reference(case)


def start_slip_checks(case: Case, solves: Solves) -> None:
    if isinstance(case, MeshedCase):
        solves.workers.start(_stress_tasks(case, solves))


def dry_faces(section: Section, regime: Regime, mouth: str) -> Iterator[Caveat]:
    loads = regime.loads
    pressed = section.named(
        edge for load, path in loads if isinstance(load, Tension) and min(path.values) < 0 for edge in load.edges
    )
    if mouth in pressed and Edge.CRACK not in pressed:
        yield Code.DRY_CRACK_FACES(
            f'Regime "{regime.name}": pressure acts on "{mouth}", where the crack opens, but not on its faces. A fluid '
            'would enter and shorten the life; add "crack" to the edges unless it is sealed.'
        )


def _unstated_reference(case: Case) -> Iterator[Caveat]:
    expansions = {material.expansion for material in case.materials} - {None}
    if len(expansions) > 1 and case.model.stress_free_temperature is None:
        yield Code.STRESS_FREE_TEMPERATURE(
            "The regions expand differently, so the life depends on the temperature at which they were free of stress. "
            "Temperatures given as loads count from 20 °C, and a regime's own temperature strains nothing. "
            "Set model.stress_free_temperature."
        )


def _stress_tasks(case: MeshedCase, solves: Solves) -> list[StressTask]:
    """None where only the ends are loaded, which stresses the crack's plane most."""
    section, cycles = case.section, [plan.representative for plan in solves.plans.loaded]
    sideways = any(
        isinstance(load, Rotation) or (isinstance(load, Tension) and load != Tension())
        for cycle in cycles
        for load in cycle.loads
    )
    sideways |= isinstance(case, FlawCase) and case.wall.plane == "axial"
    if section.mouth_length or not (sideways or any(cycle.heated for cycle in cycles)):
        return []
    spacing = max(min(case.path.final, section.span / 2) / 10, section.span / 2000)
    return [StressTask(section.flat(StressState.PLANE_STRAIN), spacing, case.solids, cycle) for cycle in cycles]


def _other_plane(case: MeshedCase, solves: Solves) -> Iterator[Caveat]:
    try:
        solved = solves.workers.run(_stress_tasks(case, solves))
    except SolveError:
        yield Code.OTHER_PLANE_UNCHECKED(
            "The uncracked part could not be solved, so other planes than the crack's are not checked."
        )
        return
    cubes, regimes = np.zeros(3), [plan.regime for plan in solves.plans.loaded]
    for regime, (depths, stresses) in zip(regimes, solved, strict=False):
        middle = case.centre - case.mouth_depth if isinstance(case, FlawCase) and case.centre else 0
        apart = np.abs(depths - middle)
        mean = stresses[:, apart <= max(case.path.initial if middle else case.path.final, apart.min())].mean(axis=1)
        tensile = np.ptp(np.maximum(mean, 0), axis=0)
        cubes += regime.passes * (tensile + COMPRESSION_WEIGHT * (np.ptp(mean, axis=0) - tensile)) ** 3
    across, opening, hoop = np.cbrt(cubes / sum(regime.passes for regime in regimes))
    others = {"the stress along it": across} | (
        {"the hoop stress": hoop} if case.section.state == "axisymmetric" else {}
    )
    if isinstance(case, FlawCase) and case.wall.plane == "axial":
        opening, others = hoop, {"the stress along it": across, "the axial stress": opening}
    name = max(others, key=others.__getitem__)
    if others[name] > max(NOTABLE_STRESS_RATIO * opening, 1e-3):
        yield Code.OTHER_PLANE(
            f"Along the crack's path {name} has a range of about {others[name]:.3g} MPa, against {opening:.3g} MPa "
            "that opens this crack. A crack in the plane that it opens would grow far faster, and is not modelled"
            + ('; assess it with crack.orientation = "axial".' if name == "the hoop stress" else ".")
        )


def may_need_pairs(case: Case, main: Outcome) -> bool:
    """Regimes that are each one plain cycle are taken at their word."""
    followed = any(not regime.is_one_cycle or case.strains_when_even(regime) for regime in case.regimes)
    return case.model.pair_regimes is None and followed and len(case.regimes) > 1 and main.cycles != 0


def unpaired_warning(case: Case, path: CrackPath, solves: Solves, main: Outcome) -> Iterator[Caveat]:
    if not (may_need_pairs(case, main) and all(regime.k_table for regime in case.tabulated)):
        return
    try:
        cycles = cycles_if_paired(case, path, solves, main.cycles)
    except (InputError, SolveError):
        yield Code.REGIMES_UNPAIRED(
            f"{UNCOUNTED} They could not be solved, and may shorten the life many times. Join them in one regime."
        )
        return
    yield from shorter_if_paired(case, cycles, main)


def shorter_if_paired(case: Case, cycles: float | None, main: Outcome) -> Iterator[Caveat]:
    if cycles is not None and cycles < (1 - NOTABLE_LOSS) * (main.cycles or np.inf):
        years = f" ({cycles / case.cycles_per_year:.4g} years)" if case.cycles_per_year else ""
        yield Code.REGIMES_UNPAIRED(
            f"{UNCOUNTED} With them the life is about {cycles:.4g} cycles{years}. "
            "Set model.pair_regimes = true, or false if they never follow each other."
        )


def other_origin(solutions: Sequence[CyclicSolution], segment: float) -> Iterator[Caveat]:
    if solutions and (fields := solutions[0].fields).crack_length == 0:
        at_mouth = fields.strain_amplitude[np.hypot(*fields.from_tip.T) <= segment].max()
        if (excess := fields.strain_amplitude.max() / max(at_mouth, 1e-12)) > 1.2 and at_mouth > 1e-8:
            x, y = fields.points[fields.strain_amplitude.argmax(), :2]
            yield Code.OTHER_ORIGIN(
                f"the amplitude at ({x:.4g}, {y:.4g}) is {excess:.2g} times the mouth's; a crack may start there."
            )
