"""The sizes that cracks pass through as they grow, and where on that track something first holds.

A place on a track is the number of a node, with a fraction for the straight way to the next one. Arrays of places are
(any, crack), since each crack of a batch has a track of its own.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from striation.kinetics.engine.limits import Limit, Limits
from striation.kinetics.engine.model import Cracks, GrowthRate
from striation.kinetics.fronts.front import BESIDE, Front
from striation.kinetics.laws.table_rates import ENDLESS_RATE
from striation.kinetics.life import Stop
from striation.materials.elasticity import Floats

STEP = 0.02  # the relative advance in one step
FIRST_STEP = 1e-7  # a rate that starts just above a threshold changes fastest at the very start
EARLY_RATIO = 1.6  # by which the steps grow from that first one
MOST_STEPS = 20_000
STEPS_BETWEEN_CHECKS = 8  # of the limits, which only serve to end the marching early
FEW_CRACKS = 20


class UnsettledGrowthError(Exception):
    """The shape of a front could not be followed to the end of its life."""


@dataclass(frozen=True, eq=False)
class Track:
    start: Cracks
    sizes: Floats
    """(node, crack, point). A crack that has stopped keeps its last sizes."""
    jumps: NDArray[np.bool_]
    """(node, crack): whether the crack gets to the next node at once, by being recharacterised."""

    @property
    def nodes(self) -> Floats:
        """The places of all nodes."""
        return np.arange(len(self.sizes), dtype=np.float64)[:, None] + np.zeros(len(self.start))

    def at(self, places: Floats) -> Floats:
        """Return the sizes at these places, as (any, crack, point)."""
        before, cracks = places.astype(np.int64), np.arange(len(self.start))
        first, second = self.sizes[before, cracks], self.sizes[np.minimum(before + 1, len(self.sizes) - 1), cracks]
        return np.asarray(first + (places - before)[..., None] * (second - first))

    def evaluate(self, function: Callable[[Cracks], Floats], places: Floats) -> Floats:
        """Apply a function of cracks at these places. Where a crack stands still, that is done once."""
        sizes = self.at(places)
        moved = np.ones(places.shape, dtype=np.bool_)
        moved[1:] = np.any(sizes[1:] != sizes[:-1], axis=-1)
        values = function(replace(self.start[np.nonzero(moved)[1]], sizes=sizes[moved]))
        return np.asarray(values[np.maximum.accumulate((np.cumsum(moved) - 1).reshape(moved.shape) * moved, axis=0)])

    def first_place(
        self, holds: Callable[[Cracks], Floats], places: Floats, known: NDArray[np.bool_] | None = None
    ) -> Floats:
        """Find where a condition first holds among rising places, and close in on that from the place before.

        Return, as two rows, the last place at which it does not hold and the first at which it does. Both are infinite
        for a crack for which it never holds. `known` are its values at the places, if they are at hand.
        """
        held = self.evaluate(holds, places) if known is None else known
        first, cracks = held.argmax(axis=0), np.arange(len(self.start))
        bracket = np.array([places[np.maximum(first - 1, 0), cracks], places[first, cracks]])
        bracket[0] = np.where(self.jumps[bracket[0].astype(np.int64), cracks], bracket[1], bracket[0])
        if len(sought := np.flatnonzero(bracket[1] > bracket[0])):
            part = Track(self.start[sought], self.sizes[:, sought], self.jumps[:, sought])
            divisions, rounds = (16, 5) if len(cracks) <= FEW_CRACKS else (3, 6)
            for _ in range(rounds):
                tried = np.linspace(bracket[0, sought], bracket[1, sought], divisions + 1)
                inner = np.vstack([part.evaluate(holds, tried[1:-1]), np.ones(len(sought))]).argmax(axis=0)
                bracket[:, sought] = np.take_along_axis(tried, np.array([inner, inner + 1]), axis=0)
        return np.where(held.any(axis=0), bracket, np.inf)

    def end(self, limits: Sequence[Limit]) -> tuple[Floats, list[Stop]]:
        """Return the place at which each crack first meets a limit, and that limit's stop. With none, it arrests."""
        ends, stops = np.full(len(self.start), np.inf), np.full(len(self.start), "arrest", dtype=object)
        for limit in limits:
            places = np.minimum(self.nodes, np.ceil(ends))
            met = self.first_place(lambda cracks, limit=limit: limit.utilisation(cracks) >= 1, places)[1]  # type: ignore[misc]
            stops[met < ends], ends = limit.stop, np.minimum(met, ends)
            if not ends.any():
                break
        return np.minimum(ends, len(self.sizes) - 1), stops.tolist()


def trace(rate: GrowthRate, limits: Limits, start: Cracks, step: float) -> Track:
    """Lay the track of each crack at least as far as its life goes. `step` is the relative advance between nodes."""
    model = rate.model
    if model.front.keeps_shape:
        joints = [joint * (1 + side * BESIDE) for joint in model.materials.edges for side in (-1, 1)]
        return lattice_track(model.front, limits, start, step / 2, [*model.marks, *joints], model.first_crack)
    return _marched(rate, limits, start, min(step, model.front.longest_step * min(step / STEP, 1)))


def lattice_track(
    front: Front, limits: Limits, start: Cracks, step: float, marks: Sequence[float] = (), first_crack: float = 0.0
) -> Track:
    """Lay the track of cracks that keep their shape, on lengths that fall from the final one by a constant factor.

    These lengths do not depend on where a crack starts, so the lives of larger and smaller cracks rank exactly. A
    part with no crack gets its `first_crack` in one step.
    """
    initial, final = front.length(start.sizes), limits.final
    first = np.minimum(np.where(initial > 0, initial, first_crack or 1e-4 * final), final)
    marks = [*marks, *(mark for limit in limits.service for mark in limit.marks)]
    spread = math.log(final / first.min())
    spacing = step / 2 ** max(math.ceil(math.log2(1 / max(spread, 1e-6))), 0)  # a short path gets as many steps
    lattice = final * np.exp(-spacing * np.arange(math.ceil(spread / spacing) + 1))
    early = spacing / EARLY_RATIO ** np.arange(1, math.ceil(math.log(spacing / FIRST_STEP, EARLY_RATIO)))
    shared = np.r_[lattice, [mark for mark in marks if first.min() < mark < final]]
    lengths = np.vstack([shared[:, None] + 0 * first, np.outer(1 + np.r_[0, early], first)])
    lengths = np.vstack([initial, np.maximum(np.sort(np.clip(lengths, first, final), axis=0), initial)])
    sizes = front.sized(lengths.ravel()).reshape(*lengths.shape, -1)
    return Track(start, sizes, np.zeros(lengths.shape, dtype=np.bool_))


def _marched(rate: GrowthRate, limits: Limits, start: Cracks, step: float) -> Track:
    """Follow fronts that change their shape, by the midpoint rule on the fastest point's relative advance."""
    front, active, advance = rate.model.front, np.arange(len(start)), FIRST_STEP
    nodes, jumps = [start.sizes], list[NDArray[np.bool_]]()

    def move(sizes: Floats, at_once: bool) -> Cracks:
        nodes.append(nodes[-1].copy())
        nodes[-1][active] = sizes
        jumps.append(np.any(nodes[-1] != nodes[-2], axis=1) & at_once)
        return replace(start[active], sizes=sizes)

    for count in range(MOST_STEPS):
        cracks = replace(start[active], sizes=nodes[-1][active])
        if not np.array_equal(changed := front.recharacterised(cracks.sizes), cracks.sizes):
            cracks = move(changed, at_once=True)
        judged = limits.along(front)[0 if count % STEPS_BETWEEN_CHECKS == 0 else len(limits.service) :]
        velocity = rate.velocity(cracks)
        going = ~is_stalled(velocity) & np.all([limit.utilisation(cracks) < 1 for limit in judged], axis=0)
        if not going.any():
            return Track(start, np.array(nodes), np.array([*jumps, np.zeros(len(start), dtype=np.bool_)]))
        active, cracks, advance = active[going], cracks[going], min(2 * advance, step)
        middle = (cracks.sizes + _advanced(rate, cracks.sizes, velocity[going], advance)) / 2
        halfway = rate.velocity(replace(cracks, sizes=middle))
        move(np.where(is_stalled(halfway)[:, None], middle, _advanced(rate, cracks.sizes, halfway, advance)), False)
    raise UnsettledGrowthError(f"the crack's shape did not reach the end of its life in {MOST_STEPS} steps")


def is_stalled(velocity: Floats) -> NDArray[np.bool_]:
    """Tell which cracks are too slow at every point, the last axis, to count as growing."""
    return np.asarray(np.abs(velocity).max(axis=-1) < ENDLESS_RATE)


def _advanced(rate: GrowthRate, sizes: Floats, velocity: Floats, advance: float) -> Floats:
    """Return the sizes one step on. It ends just before a joint or a change of kind, and the next one just past it."""
    front, joints = rate.model.front, np.array(rate.model.materials.edges)
    change = velocity * advance / np.maximum(np.abs(velocity) / front.scales(sizes), 1e-300).max(axis=1, keepdims=True)

    def gaps(at: Floats) -> Floats:
        return np.hstack([(front.positions(at)[..., None] - joints).reshape(len(at), -1), front.gaps(at)])

    before, after, beside = gaps(sizes), gaps(sizes + change), BESIDE * front.length(sizes)[:, None]
    left = np.array([before - beside, before + beside])
    ways = np.divide(left, before - after, out=np.ones_like(left), where=before != after)
    way = np.where((ways > 0) & (np.abs(left) > beside / 2), ways, 1).min(axis=(0, 2), initial=1)
    return np.asarray(sizes + way[:, None] * change)
