"""The through crack that a surface flaw becomes once it runs the whole way along its part.

Most flaws never come near that, so nothing is solved until it is asked for.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from striation.analysis.cracks.collapse import CollapseLoads, LimitRatios, lr_tables
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.tasks import KTask
from striation.case.case import FlawCase
from striation.materials.elasticity import Floats
from striation.meshing.sections.section import StressState
from striation.solver.cracks.lengths import off_joints, spaced_lengths
from striation.solver.loads.kinds import Load, LoadCycle, Residual

SPACING = 0.4  # in log(crack/ligament), between the lengths at which K is solved
SHALLOWEST, DEEPEST = 1e-3, 0.9  # of the way across the section; beyond them the correction is held
FACE_STRESS = 100.0  # MPa
LR_INTERVALS = 4


class WholeWay:
    def __init__(self, case: FlawCase, solves: Solves, loads: tuple[float, float]) -> None:
        self._case, self._solves, self._loads = case.as_far_as(DEEPEST), solves, loads
        self._ratios: dict[int, Floats] = {}

    @cached_property
    def collapse(self) -> CollapseLoads:
        return CollapseLoads(self._case, self._solves, self._loads)

    @cached_property
    def lr(self) -> list[LimitRatios]:
        case = self._case
        lengths = spaced_lengths(case.path.initial, DEEPEST * case.span, case.span, LR_INTERVALS)
        return lr_tables(case, self._solves, lengths)

    def k_ratios(self, depths: Floats, handbook: Callable[[Floats], Floats]) -> Floats:
        """Return the section's K under a uniform stress, and its weight function's centroid, over the handbook's."""
        span = self._case.span
        inside = np.clip(depths, SHALLOWEST * span, DEEPEST * span)
        places = np.log(inside / (span - inside)) / SPACING
        nodes = np.unique(np.r_[np.floor(places), np.ceil(places)]).astype(int).tolist()
        if new := [node for node in nodes if node not in self._ratios]:
            lengths = span / (1 + np.exp(-SPACING * np.array(new)))
            lengths = np.array([off_joints(self._case.section, float(f"{at:.6g}"), at / 200) for at in lengths])
            solved = self._solves.workers.run([self._task(length) for length in lengths.tolist()])
            uniform, linear = np.array([k.reshape(2, -1)[:, 0] for k in solved]).T / FACE_STRESS
            self._ratios |= zip(new, (np.array([uniform, linear / uniform]) / handbook(lengths)).T, strict=True)
        logs = np.log([self._ratios[node] for node in nodes]).T
        return np.exp([np.interp(places, nodes, row) for row in logs])

    def _task(self, length: float) -> KTask:
        """Load the faces by a uniform and a linear stress. An edge that every regime displaces is held."""
        case, section = self._case, self._case.section.flat(StressState.PLANE_STRAIN)
        x, rising = zip(*sorted([(section.tip_x(0.0), 0.0), (section.tip_x(length), FACE_STRESS)]), strict=True)
        displaced = [regime.displacements for regime in case.regimes]
        held = sorted(displaced[0].intersection(*displaced), key=str)
        loads: tuple[Load, ...] = (Residual(x, (FACE_STRESS, FACE_STRESS)), Residual(x, rising), *held)
        cycle = LoadCycle(loads, np.eye(2, len(loads)), case.regimes[0].temperature)
        return KTask(section, length, case.solids.elastic(), cycle, case.model.refinement)
