"""The strain amplitude ahead of a crack under a repeated load.

The tip ratchets, so the two halves of a cycle differ. Their mean is steady from the second cycle on:
the load goes 0 → max → min → max to settle, and max → min → max to be measured.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

import numpy as np

from striation.materials.overlay import Overlay
from striation.meshing.mesh import CrackMesh
from striation.solver.body import Body, State
from striation.solver.elements import StrainOperator
from striation.solver.fields import Fields, cycle_fields
from striation.solver.newton import Newton
from striation.solver.stepping import follow
from striation.solver.supports import cracked_body
from striation.solver.tensors import Floats, strain_intensity

MOST_STRETCH = 4


@dataclass(frozen=True)
class Increments:
    """Load increments per half-cycle."""

    settling: int
    """In the first two half-cycles, which hardly affect the amplitude."""
    measured: int
    extrapolate: bool
    """Repeat the last three half-cycles with half as many, and cancel backward Euler's first-order error."""

    def times(self, factor: int) -> Self:
        return replace(self, settling=self.settling * factor, measured=self.measured * factor)


@dataclass(frozen=True, eq=False)
class CyclicSolution:
    distances: Floats
    strain_amplitude: Floats
    """At those distances ahead of the tip."""
    fields: Fields


@dataclass(frozen=True, eq=False)
class _Turn:
    """The body and its sample points at a turning point of the load."""

    force: Floats
    state: State
    sampled_strain: Floats
    sampled_plastic_strain: Floats


def solve_cycle(
    mesh: CrackMesh,
    overlay: Overlay,
    max_stress: float,
    min_stress: float,
    increments: Increments,
    after_increment: Callable[[], None] = lambda: None,
) -> CyclicSolution:
    """Cycle the end stress. `after_increment` may raise to abandon the solve."""
    body, unit_force = cracked_body(mesh, overlay)
    high, low = max_stress * unit_force, min_stress * unit_force
    # Deep compression does little at the tip, so it must not take increments from the tensile part.
    increments = increments.times(min(MOST_STRETCH, math.ceil((1 - min_stress / max_stress) / 2)))
    cycler = _Cycler(body, body.elements.probe(mesh.sample_points), after_increment)

    settled = cycler.visit(cycler.unloaded(), [high, low], increments.settling)[-1]
    turns = cycler.visit(settled, [high, low, high], increments.measured)
    amplitude = _mean_amplitude([turn.sampled_strain for turn in turns])
    if increments.extrapolate:
        coarse_turns = cycler.visit(settled, [high, low, high], increments.measured // 2)
        coarse = _mean_amplitude([turn.sampled_strain for turn in coarse_turns])
        amplitude = np.maximum(2 * amplitude - coarse, 0)

    everywhere = _mean_amplitude([turn.state.material.strain for turn in turns])
    return CyclicSolution(
        mesh.sample_distances, amplitude, cycle_fields(mesh, body, turns[2].state, turns[1].state, everywhere)
    )


def _mean_amplitude(strains: list[Floats]) -> Floats:
    """½ √(⅔ Δe:Δe), averaged over the half-cycles between these turning points."""
    return np.asarray(np.mean([strain_intensity(end - start) / 2 for start, end in pairwise(strains)], axis=0))


class _Cycler:
    """The sample points carry their own material history: in plane stress it sets their thickness strain."""

    def __init__(self, body: Body, probe: StrainOperator, after_increment: Callable[[], None]) -> None:
        self._body, self._probe, self._after_increment = body, probe, after_increment
        self._newton = Newton(body)

    def unloaded(self) -> _Turn:
        state, samples = self._body.unloaded, self._body.at_rest(self._probe)
        return _Turn(state.internal_force, state, samples.strain, samples.plastic_strain)

    def visit(self, turn: _Turn, forces: list[Floats], increments: int) -> list[_Turn]:
        turns = []
        for force in forces:
            turn = self._half_cycle(turn, force, increments)
            turns.append(turn)
        return turns

    def _half_cycle(self, turn: _Turn, force: Floats, increments: int) -> _Turn:
        start, change = turn.force, force - turn.force
        times = np.linspace(0, 1, increments + 1).tolist()
        for state in follow(self._newton, turn.state, lambda time: start + time * change, times):
            samples = self._body.respond(self._probe, state.displacement, turn.sampled_plastic_strain)
            turn = _Turn(force, state, samples.strain, samples.plastic_strain)
            self._after_increment()
        return turn
