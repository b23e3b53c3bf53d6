"""The strain amplitude ahead of a crack under a repeated cycle of loads.

The cycle is taken from the instant that opens the crack most. One pass settles it and a second is measured. The
amplitude is half the distance between the two instants that are furthest apart in strain. The tip ratchets, so the
way there and the way back differ; their mean is steady from the second pass on.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

import numpy as np

from striation.materials.growth.closure import Closure
from striation.materials.solid import Solids
from striation.meshing.mesh import ROOT_POINTS, CrackMesh
from striation.meshing.section import StressState
from striation.solver.cracks.fields import Fields, cycle_fields, plastic_strain_of
from striation.solver.equilibrium.body import State
from striation.solver.equilibrium.increments import follow
from striation.solver.equilibrium.newton import Newton
from striation.solver.equilibrium.plasticity import Response
from striation.solver.fem.elements import Elements
from striation.solver.loads.kinds import LoadCycle
from striation.solver.loads.on_mesh import Loading
from striation.solver.tensors import Floats, Indices, strain_intensity

MOST_STRETCH = 4


@dataclass(frozen=True)
class Increments:
    """Load increments across the cycle's whole range."""

    settling: int
    """Up to the first minimum, which hardly affects the amplitude."""
    measured: int
    extrapolate: bool
    """Repeat the rest with half as many, and cancel backward Euler's first-order error."""

    def times(self, factor: int) -> Self:
        return replace(self, settling=self.settling * factor, measured=self.measured * factor)


@dataclass(frozen=True, eq=False)
class Course:
    """The samples at each instant of the measured pass, from the one that opens the crack most back to it."""

    opening: Floats
    """The elastic opening stress at the first sample, to any scale. It lacks the last instant."""
    strain: Floats
    """(instant, sample, component)"""
    opening_stress: Floats


@dataclass(frozen=True, eq=False)
class CyclicSolution:
    distances: Floats
    strain_amplitude: Floats
    """At those distances ahead of the tip; in a solid plate, depth after depth."""
    stress_extremes: Floats
    """The highest and the lowest opening stress there."""
    loop: Floats
    """The opening strain and stress at the first sample, through the measured cycle."""
    fields: Fields
    root_amplitude: Floats
    """The mean around the slit's root, at each depth. Unlike the amplitude ahead, it follows ΔJ at any constraint."""
    cyclic_yielding: float
    """The plastic part of the strain amplitude around the tip, as far out as the crack or its ligament is long."""
    compressive_yielding: float
    """The most plastic shortening there, over that amplitude."""
    course: Course

    @property
    def bulk_yielding(self) -> float:
        """Compression counts even if it yields only once: it leaves a tension that elastic K knows nothing of."""
        return min(max(self.cyclic_yielding, self.compressive_yielding), 1.0)

    def at_depth(self, index: int) -> Self:
        own = slice(index * len(self.distances), (index + 1) * len(self.distances))
        return replace(
            self,
            strain_amplitude=self.strain_amplitude[own],
            stress_extremes=self.stress_extremes[:, own],
            root_amplitude=self.root_amplitude[index : index + 1],
            course=Course(self.course.opening, self.course.strain[:, own], self.course.opening_stress[:, own]),
        )

    def inner(self, instants: Indices) -> list[Self]:
        """The smaller cycles of the pass, given the peak and valley of all its cycles. All share its ratcheting."""
        strain, stress = self.course.strain, self.course.opening_stress
        first, last = np.sort(instants, axis=1).T
        changes = strain[last] - strain[first]
        weights = strain_intensity(changes) ** 2
        drifts = (weights / np.maximum(weights.sum(axis=0), 1e-300))[..., None] * (strain[-1] - strain[0])
        amplitudes = (strain_intensity(changes) + strain_intensity(drifts - changes)) / 4
        return [
            replace(self, strain_amplitude=amplitude, stress_extremes=np.sort(stress[ends], axis=0)[::-1])
            for amplitude, ends in zip(amplitudes[1:], instants[1:], strict=True)
        ]


@dataclass(frozen=True, eq=False)
class _Turn:
    """The body and its sample points at one instant of the cycle."""

    mix: Floats
    state: State
    samples: Response
    trace: list[Response]
    """The samples at each increment on the way here."""


def solve_cycle(
    mesh: CrackMesh,
    solids: Solids,
    cycle: LoadCycle,
    increments: Increments,
    after_increment: Callable[[], None] = lambda: None,
    contact: bool = True,
) -> CyclicSolution:
    """`after_increment` may raise to abandon the solve."""
    opening, strains = _elastic_tip(mesh, solids, cycle)
    order = np.roll(np.arange(len(opening)), -int(opening.argmax())).tolist()
    lowest = max(1, order.index(int(opening.argmin())))
    gaps = strain_intensity(strains[:, None] - strains)
    # Deep compression does little at the tip, so it must not take increments from the tensile part.
    stretch = (
        int(np.clip(np.ceil(np.ptp(opening) / (2 * opening.max()) - 1e-9), 1, MOST_STRETCH)) if opening.max() > 0 else 1
    )
    shares = stretch * gaps / max(gaps.max(), 1e-300)
    cycler = _Cycler(Loading(mesh, solids, cycle, contact), shares, after_increment)

    settled = cycler.visit(
        cycler.first(order[0], stretch * increments.settling), order[: lowest + 1], increments.settling
    )
    route, kept = [*order[lowest:], *order, order[0]], slice(-len(order) - 1, None)
    if increments.extrapolate:
        turns = cycler.visit(settled[-1], route, increments.measured // 2, split=2)[kept]
        coarse = cycler.visit(settled[-1], route, increments.measured // 2)[kept]
        amplitude = 2 * _amplitude([t.samples.strain for t in turns]) - _amplitude([t.samples.strain for t in coarse])
        course = np.array([2 * a.samples.strain - b.samples.strain for a, b in zip(turns, coarse, strict=True)])
    else:
        turns = cycler.visit(settled[-1], route, increments.measured)[kept]
        course = np.array([turn.samples.strain for turn in turns])
        amplitude = _amplitude(list(course))

    trace = [turns[0].samples, *(samples for turn in turns[1:] for samples in turn.trace)]
    ahead, root = np.split(np.maximum(amplitude, 0), [len(mesh.sample_points)])
    stress = np.array([samples.stress[: len(ahead), 1] for samples in trace])
    everywhere = _amplitude([turn.state.material.strain for turn in turns])
    return CyclicSolution(
        mesh.sample_distances,
        ahead,
        np.array([stress.max(axis=0), stress.min(axis=0)]),
        np.array([[samples.strain[0, 1] for samples in trace], stress[:, 0]]),
        cycle_fields(mesh, cycler.loading.body, turns[-1].state, turns[lowest].state, everywhere),
        root.reshape(-1, ROOT_POINTS * (1 if mesh.section.symmetric else 2)).mean(axis=1),
        *_bulk_yielding(mesh, cycler.loading.elements, [turn.state for turn in turns], everywhere),
        Course(opening[order], course[:, : len(ahead)], np.array([t.samples.stress[: len(ahead), 1] for t in turns])),
    )


def open_part(mesh: CrackMesh, solids: Solids, cycle: LoadCycle) -> LoadCycle:
    """The cycle drawn in toward its peak, so that it spans only the loads above Newman's opening load."""
    opening = _elastic_tip(mesh, solids, cycle)[0]
    peak, share = int(opening.argmax()), 0.0
    if opening[peak] > 0:
        closure = Closure(1.0 if mesh.section.state is StressState.PLANE_STRESS else 3.0, None)
        ratio = opening.min() / opening[peak]
        share = float((1 - closure.opening_ratio(ratio, np.array(np.nan))) / max(1 - ratio, 1e-12))

    instants = np.eye(len(opening))
    return cycle.mixed(instants[peak] + share * (instants - instants[peak]))


def _elastic_tip(mesh: CrackMesh, solids: Solids, cycle: LoadCycle) -> tuple[Floats, Floats]:
    """To plan the increments: the opening stress and the strain at the first sample, to any scale, by instant."""
    if cycle.is_end_stress:
        return cycle.values[:, 0], cycle.values * np.eye(4)[1]
    loading = Loading(mesh, solids.elastic(), cycle, contact=False)
    body, probe = loading.body, loading.elements.probe(mesh.sample_points[:1])
    newton, rest, responses = Newton(body), body.unloaded, []
    for mix in np.eye(len(cycle.values)):
        displacement = newton.solve(rest, loading.instant(mix), rest.displacement).displacement
        responses.append(
            body.respond(probe, displacement, loading.matter(probe, mix), rest.material.plastic_strain[:1])
        )
    return np.array([r.stress[0, 1] for r in responses]), np.array([r.strain[0] for r in responses])


def _bulk_yielding(
    mesh: CrackMesh, elements: Elements, states: Sequence[State], amplitude: Floats
) -> tuple[float, float]:
    """Cyclic and compressive. The solved over the elastic range would not serve: imposed strain keeps it near one."""
    if not mesh.crack_length:
        return 0.0, 0.0
    distances = np.linalg.norm(elements.coordinates[..., :2] - mesh.tip, axis=-1)
    nearness = np.maximum(1 - (distances / mesh.section.room(mesh.crack_length, interfaces=False)) ** 2, 0)
    weights, plastic = (nearness * elements.volumes).ravel(), [plastic_strain_of(state) for state in states]
    squeezed = max(weights @ np.maximum(-strain[:, 1], 0) for strain in plastic)
    total = max(weights @ amplitude, 1e-30)
    return float(weights @ _amplitude(plastic) / total), float(squeezed / total)


def _amplitude(strains: Sequence[Floats]) -> Floats:
    """½ √(⅔ Δe:Δe) between the furthest instants, as the mean of both ways. The last strain closes the cycle."""
    series, drift = np.array(strains[:-1]), strains[-1] - strains[0]
    both_ways = [
        (strain_intensity(series[first + 1 :] - start) + strain_intensity(start + drift - series[first + 1 :])).max(
            axis=0
        )
        for first, start in enumerate(series[:-1])
    ]
    return np.asarray(np.max(both_ways, axis=0) / 4)


class _Cycler:
    """The sample points carry their own material history: in plane stress it sets their thickness strain."""

    def __init__(self, loading: Loading, shares: Floats, after_increment: Callable[[], None]) -> None:
        self.loading, self._shares, self._after_increment = loading, shares, after_increment
        self._probe = loading.elements.probe(np.vstack([loading.mesh.sample_points, loading.mesh.root_points]))
        self._newton, self._mixes = Newton(loading.body), np.eye(len(shares))

    def first(self, instant: int, increments: int) -> _Turn:
        body, mix = self.loading.body, self._mixes[instant]
        samples = body.at_rest(self._probe, self.loading.matter(self._probe, mix).overlay)
        return self._leg(_Turn(0 * mix, body.unloaded, samples, []), mix, increments)

    def visit(self, turn: _Turn, route: list[int], increments: int, split: int = 1) -> list[_Turn]:
        """The turns after `turn`, which is at the route's first instant."""
        turns = []
        for start, end in pairwise(route):
            count = max(1, math.ceil(increments * self._shares[start, end] - 1e-6))
            turn = self._leg(turn, self._mixes[end], split * count)
            turns.append(turn)
        return turns

    def _leg(self, turn: _Turn, end: Floats, increments: int) -> _Turn:
        def mix(time: float) -> Floats:
            return turn.mix + time * (end - turn.mix)

        loading, trace = self.loading, [turn.samples]
        times = np.linspace(0, 1, increments + 1).tolist()
        for time, state in follow(self._newton, turn.state, lambda time: loading.instant(mix(time)), times):
            matter = loading.matter(self._probe, mix(time))
            trace.append(loading.body.respond(self._probe, state.displacement, matter, trace[-1].plastic_strain))
            self._after_increment()
        return _Turn(end, state, trace[-1], trace[1:])
