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
from striation.materials.jit import kernel
from striation.materials.solid import Solids
from striation.meshing.mesh import ROOT_POINTS, CrackMesh
from striation.meshing.sections.section import StressState
from striation.solver.cracks.fields import Fields, cycle_fields, plastic_strain_of
from striation.solver.equilibrium.body import State
from striation.solver.equilibrium.increments import follow
from striation.solver.equilibrium.newton import Newton
from striation.solver.equilibrium.plasticity import Response
from striation.solver.fem.elements import Elements
from striation.solver.loads.kinds import LoadCycle
from striation.solver.loads.on_mesh import Loading
from striation.solver.loads.schedule import LEAST_REVERSAL, corners
from striation.solver.tensors import Floats, Indices, deviator, strain_intensity

MOST_STRETCH = 4
TOLERANCE = 1e-4
"""The tolerance on equilibrium, which moves an amplitude far less than the size of the increments does."""
STRAIGHT = 0.5
"""An instant is skipped if the strain near the crack is within this fraction of an increment of a straight path."""
SHORT_LEG = 0.4
"""A change of load under this fraction of an increment is never subdivided."""
WATCHED = 4
"""The number of points, from the tip to one crack length ahead, whose elastic strain selects the turning points."""
NOTABLE_WARMING = 1000.0
"""A change of this many °C counts as much, through the properties, as the whole range of strain."""


@dataclass(frozen=True)
class Increments:
    """The numbers of load increments across the cycle's whole range."""

    settling: int
    """The number used up to the first minimum, where it hardly affects the amplitude."""
    measured: int
    extrapolate: bool
    """Whether to solve again with half as many, and cancel backward Euler's first-order error by extrapolation."""
    tolerance: float = TOLERANCE

    def times(self, factor: int) -> Self:
        return replace(self, settling=self.settling * factor, measured=self.measured * factor)


@dataclass(frozen=True, eq=False)
class TipHistory:
    """The time history at the sample points through the measured pass, which starts and ends at the peak opening."""

    opening: Floats
    """The elastic opening stress at the first sample point, to an arbitrary scale. It lacks the last instant."""
    strain: Floats
    """The strain as (instant, sample, component)."""
    opening_stress: Floats


@dataclass(frozen=True, eq=False)
class CyclicSolution:
    """The stabilised elastic-plastic response of a stationary crack to one cycle of loads."""

    distances: Floats
    strain_amplitude: Floats
    """The amplitude at those distances ahead of the tip. A solid plate lists one depth after another."""
    stress_extremes: Floats
    """The highest and the lowest opening stress at the same points."""
    loop: Floats
    """The hysteresis loop of opening strain and stress at the first sample point."""
    fields: Fields
    root_amplitude: Floats
    """The mean amplitude around the slit's root, at each depth. Unlike that ahead, it follows ΔJ at any constraint."""
    cyclic_yielding: float
    """The plastic fraction of the strain amplitude, averaged around the tip out to the nearest side."""
    compressive_yielding: float
    """The greatest compressive plastic strain in the same region, over the strain amplitude."""
    history: TipHistory

    @property
    def bulk_yielding(self) -> float:
        """How far the region around the tip is from small-scale yielding, from 0 to 1.

        Compression counts even if it yields only once, because it leaves a residual tension that elastic K omits.
        """
        return min(max(self.cyclic_yielding, self.compressive_yielding), 1.0)

    def at_depth(self, index: int) -> Self:
        samples = slice(index * len(self.distances), (index + 1) * len(self.distances))
        return replace(
            self,
            strain_amplitude=self.strain_amplitude[samples],
            stress_extremes=self.stress_extremes[:, samples],
            root_amplitude=self.root_amplitude[index : index + 1],
            history=TipHistory(
                self.history.opening, self.history.strain[:, samples], self.history.opening_stress[:, samples]
            ),
        )

    def inner(self, instants: Indices) -> list[Self]:
        """Give the solutions for the pass's smaller cycles, from the peak and valley instants of all its cycles.

        The ratchet strain of the pass is shared among the cycles, in proportion to the square of their ranges.
        """
        strain, stress = self.history.strain, self.history.opening_stress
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
class _TurningPoint:
    """The state of the body and of its sample points at one instant of the cycle."""

    mix: Floats
    state: State
    samples: Response
    trace: list[Response]
    """The state of the sample points at each increment since the previous turning point."""


def solve_cycle(
    mesh: CrackMesh,
    solids: Solids,
    cycle: LoadCycle,
    increments: Increments,
    after_increment: Callable[[], None] = lambda: None,
    contact: bool = True,
) -> CyclicSolution:
    """Cycle a cracked body and measure the strain amplitudes. `after_increment` may raise to abandon the solve."""
    opening, watched = _elastic_tip(mesh, solids, cycle)
    visited = _turning_points(mesh, cycle, opening, watched, STRAIGHT / max(increments.measured, 8))
    cycle, opening, strains = cycle.mixed(np.eye(len(opening))[visited]), opening[visited], watched[visited, 0]
    order = np.roll(np.arange(len(opening)), -int(opening.argmax())).tolist()
    lowest = max(1, order.index(int(opening.argmin())))
    gaps = strain_intensity(strains[:, None] - strains)
    # Deep compression does little at the tip, so it must not take increments from the tensile part.
    stretch = (
        int(np.clip(np.ceil(np.ptp(opening) / (2 * opening.max()) - 1e-9), 1, MOST_STRETCH)) if opening.max() > 0 else 1
    )
    shares = stretch * gaps / max(gaps.max(), 1e-300)
    cycler = _Cycler(Loading(mesh, solids, cycle, contact), shares, increments.tolerance, after_increment)

    first = cycler.first(order[0], stretch * increments.settling)
    settled = cycler.visit(first, order[: lowest + 1], increments.settling)[-1]
    route, kept = [*order[lowest:], *order, order[0]], slice(-len(order) - 1, None)
    if increments.extrapolate:
        start, route = (
            cycler.visit(settled, [*order[lowest:], order[0]], increments.measured // 2)[-1],
            [*order, order[0]],
        )
        coarse = [turn.samples.strain for turn in (start, *cycler.visit(start, route, increments.measured // 2))]
        turns = [start, *cycler.visit(start, route, increments.measured // 2, split=2)]
        fine = [turn.samples.strain for turn in turns]
        amplitude, strain_history = 2 * _amplitude(fine) - _amplitude(coarse), 2 * np.array(fine) - coarse
    else:
        turns = cycler.visit(settled, route, increments.measured)[kept]
        strain_history = np.array([turn.samples.strain for turn in turns])
        amplitude = _amplitude(list(strain_history))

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
        TipHistory(
            opening[order],
            strain_history[:, : len(ahead)],
            np.array([t.samples.stress[: len(ahead), 1] for t in turns]),
        ),
    )


def open_part(mesh: CrackMesh, solids: Solids, cycle: LoadCycle) -> LoadCycle:
    """Shrink the cycle toward its peak, so that it spans only the loads above Newman's crack-opening load."""
    opening = _elastic_tip(mesh, solids, cycle)[0]
    peak, share = int(opening.argmax()), 0.0
    if opening[peak] > 0:
        closure = Closure(1.0 if mesh.section.state is StressState.PLANE_STRESS else 3.0, None)
        ratio = opening.min() / opening[peak]
        share = float((1 - closure.opening_ratio(ratio, np.array(np.nan))) / max(1 - ratio, 1e-12))

    instants = np.eye(len(opening))
    return cycle.mixed(instants[peak] + share * (instants - instants[peak]))


def _elastic_tip(mesh: CrackMesh, solids: Solids, cycle: LoadCycle) -> tuple[Floats, Floats]:
    """Give each instant's elastic opening stress at the first sample point and strain at a few, to arbitrary scale."""
    if cycle.is_end_stress:
        return cycle.values[:, 0], (cycle.values * np.eye(4)[1])[:, None]
    loading = Loading(mesh, solids.elastic(), cycle, contact=False)
    last = np.searchsorted(mesh.sample_distances[:-1], max(mesh.crack_length, 0.02 * mesh.section.span))
    body, probe = loading.body, loading.elements.probe(mesh.sample_points[np.linspace(0, last, WATCHED).astype(int)])
    newton, rest, responses = Newton(body), body.unloaded, []
    for mix in np.eye(len(cycle.values)):
        displacement = newton.solve(rest, loading.instant(mix), rest.displacement).displacement
        responses.append(
            body.respond(probe, displacement, loading.matter(probe, mix), rest.material.plastic_strain[:WATCHED])
        )
    return np.array([r.stress[0, 1] for r in responses]), np.array([r.strain for r in responses])


def _turning_points(mesh: CrackMesh, cycle: LoadCycle, opening: Floats, strains: Floats, tolerance: float) -> list[int]:
    """Select the instants of a transient to solve. Near the crack, the rest lie on straight lines between them."""
    if not cycle.heated or len(opening) < 4:
        return list(range(len(opening)))
    ranges = strain_intensity(strains[:, None] - strains).max(axis=(0, 1)).clip(1e-30)
    history = (deviator(strains) / ranges[:, None]).reshape(len(opening), -1) * np.sqrt(2 / 3)
    history = np.column_stack([history, cycle.temperatures(mesh.tip[None]) / NOTABLE_WARMING])
    rises = np.diff(opening, append=opening[0])
    reversals = np.flatnonzero(rises * np.roll(rises, 1) <= 0)
    swings = np.abs(opening[reversals] - opening[np.roll(reversals, 1)]) > LEAST_REVERSAL * np.ptp(opening)
    known = [*reversals[swings | np.roll(swings, -1)].tolist(), int(opening.argmax()), int(opening.argmin())]
    return sorted({at % len(opening) for at in corners(np.vstack([history, history[:1]]), tolerance, known)})


def _bulk_yielding(
    mesh: CrackMesh, elements: Elements, states: Sequence[State], amplitude: Floats
) -> tuple[float, float]:
    """Measure the cyclic and the compressive yielding around the tip, as `CyclicSolution` defines them.

    The ratio of the solved strain range to the elastic one would not serve, since an imposed strain keeps it near one.
    """
    if not mesh.crack_length:
        return 0.0, 0.0
    distances = np.linalg.norm(elements.coordinates[..., :2] - mesh.tip, axis=-1)
    nearness = np.maximum(1 - (distances / mesh.section.tip_clearance(mesh.crack_length, interfaces=False)) ** 2, 0)
    weights, plastic = (nearness * elements.volumes).ravel(), [plastic_strain_of(state) for state in states]
    squeezed = max(weights @ np.maximum(-strain[:, 1], 0) for strain in plastic)
    total = max(weights @ amplitude, 1e-30)
    return float(weights @ _amplitude(plastic) / total), float(squeezed / total)


def _amplitude(strains: Sequence[Floats]) -> Floats:
    """Give the amplitude ½ √(⅔ Δe:Δe) between the two instants that are furthest apart in strain.

    It is the mean of the ranges there and back, which ratcheting makes differ. The last strain closes the cycle.
    """
    series, drift = deviator(np.array(strains[:-1])), deviator(strains[-1] - strains[0])
    return np.asarray(_furthest_apart(series, drift) * np.sqrt(2 / 3) / 4)


@kernel
def _furthest_apart(series: Floats, drift: Floats) -> Floats:
    furthest = np.zeros(len(drift))
    for first in range(len(series)):
        for second in range(first + 1, len(series)):
            for point in range(len(drift)):
                there = back = 0.0
                for i in range(drift.shape[1]):
                    change = series[second, point, i] - series[first, point, i]
                    there, back = there + change**2, back + (drift[point, i] - change) ** 2
                furthest[point] = max(furthest[point], np.sqrt(there) + np.sqrt(back))
    return furthest


class _Cycler:
    """Takes a body from instant to instant of a cycle.

    The sample points carry their own material history, which in plane stress sets their thickness strain.
    """

    def __init__(self, loading: Loading, shares: Floats, tolerance: float, after_increment: Callable[[], None]) -> None:
        self.loading, self._shares, self._after_increment = loading, shares, after_increment
        self._probe = loading.elements.probe(np.vstack([loading.mesh.sample_points, loading.mesh.root_points]))
        self._newton, self._mixes = Newton(loading.body, tolerance), np.eye(len(shares))

    def first(self, instant: int, increments: int) -> _TurningPoint:
        body, mix = self.loading.body, self._mixes[instant]
        samples = body.at_rest(self._probe, self.loading.matter(self._probe, mix).overlay)
        return self._leg(_TurningPoint(0 * mix, body.unloaded, samples, []), mix, increments)

    def visit(self, turn: _TurningPoint, route: list[int], increments: int, split: int = 1) -> list[_TurningPoint]:
        """Load the body along a route of instants, from `turn` at the first, and return its state at each later one."""
        turns = []
        for start, end in pairwise(route):
            share = increments * self._shares[start, end]
            turn = self._leg(turn, self._mixes[end], split * math.ceil(share - 1e-6) if share > SHORT_LEG else 1)
            turns.append(turn)
        return turns

    def _leg(self, turn: _TurningPoint, end: Floats, increments: int) -> _TurningPoint:
        def mix(time: float) -> Floats:
            return turn.mix + time * (end - turn.mix)

        loading, trace = self.loading, [turn.samples]
        times = np.linspace(0, 1, increments + 1).tolist()
        for time, state in follow(self._newton, turn.state, lambda time: loading.instant(mix(time)), times):
            matter = loading.matter(self._probe, mix(time))
            trace.append(loading.body.respond(self._probe, state.displacement, matter, trace[-1].plastic_strain))
            self._after_increment()
        return _TurningPoint(end, state, trace[-1], trace[1:])
