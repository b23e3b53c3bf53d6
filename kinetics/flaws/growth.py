"""Growth of many flaws at once, each with its own size, load and strength.

The variable of integration is the fastest point's relative advance. A step is the midpoint rule's, and ends wherever a
tip meets a joint, the flaw changes its kind, or its life ends.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from striation.kinetics.flaws.limits import FlawLimits
from striation.kinetics.flaws.loading import FlawCycles, WallLoading
from striation.kinetics.flaws.wall import PROXIMITY, Flaws
from striation.kinetics.flaws.weights import weights
from striation.kinetics.laws.path_growth import ENDLESS_RATE
from striation.kinetics.layers import Layers
from striation.kinetics.life import Stop
from striation.materials.elasticity import Floats
from striation.materials.growth.law import GrowthLaw

STEP = 0.02
FIRST_STEP = 1e-5  # a rate that starts just above a threshold changes fastest at the very start
THROUGH = 0.999  # of the wall
MOST_STEPS = 20_000


@dataclass(frozen=True, eq=False)
class FlawLives:
    """The last axis but that of the points is the flaw. One that has stopped keeps its last values."""

    sizes: Floats
    """(step, flaw, point)"""
    cycles: Floats
    """(step, flaw)"""
    stops: list[Stop]


@dataclass(frozen=True, eq=False)
class FlawGrowth:
    loading: WallLoading
    limits: FlawLimits
    laws: Layers[GrowthLaw]
    """By depth."""

    def kind_rates(self, flaws: Flaws, cycles: FlawCycles, strength: Floats) -> Floats:
        """(kind of cycle, flaw and point), per cycle of all kinds."""
        depths, factor = flaws.depths.ravel(), np.repeat(strength, 3)
        laws = self.laws.map(lambda law: law.for_k_over(factor))
        tips = cycles.tips.times(1 / factor)
        if self.loading.anchored or tips.yielding.any():
            rates = sum(
                own * tips.rates(law).sum(axis=0) for own, law in zip(laws.weights(depths), laws.items, strict=True)
            )
        else:
            rates = sum(own * law.rate(tips.elastic) for own, law in zip(laws.weights(depths), laws.items, strict=True))
        return np.asarray(cycles.shares * rates * flaws.moving.ravel())

    def grow(self, start: Flaws, final: float, load: Floats, strength: Floats, step: float = STEP) -> FlawLives:
        count, wall = len(start.sizes), start.wall
        sizes, cycles, stops = [start.sizes], [np.zeros(count)], np.full(count, "", dtype=object)
        before, active, size = np.full(count, np.nan), np.arange(count), FIRST_STEP
        while len(active):
            flaws, last = Flaws(wall, sizes[-1][active]), max(len(sizes) - 2, 0)
            if not np.array_equal((opened := flaws.opened()).sizes, flaws.sizes):
                before[active[np.any(opened.sizes != flaws.sizes, axis=1)]] = np.nan
                flaws = opened
                sizes, cycles = [*sizes, _with(sizes[-1], active, flaws.sizes)], [*cycles, cycles[-1]]
            cells = weights(flaws, self.loading.edges)
            speeds, uses = (
                self._speeds(flaws, cells, load[active], strength[active]),
                self.limits.uses(flaws, cells, load[active]),
            )
            use = np.max(list(uses.values()), axis=0)
            endings: dict[str, NDArray[np.bool_]] = {
                "limit": use >= 1,
                "through-wall": flaws.far - flaws.near >= THROUGH * wall.thickness,
                "final-length": flaws.length >= final * (1 - 1e-9),
                "arrest": (speeds.max(axis=1) < ENDLESS_RATE) | (len(sizes) > MOST_STEPS),
            }
            limits = np.array(list(uses))[np.argmax(list(uses.values()), axis=0)]
            stops[active] = np.select(list(endings.values()), [limits, *list(endings)[1:]], "")
            if len(sizes) > 1:  # nor is there a way back across its turning endless
                before[active[flaws.endless != Flaws(wall, sizes[last][active]).endless]] = np.nan
            if len(past := active[(use >= 1) & np.isfinite(before[active])]):  # back to where the limit was met
                share = (1 - before[past]) / (use[np.isin(active, past)] - before[past])
                sizes[-1] = _with(sizes[-1], past, sizes[last][past] + share[:, None] * (sizes[-1] - sizes[last])[past])
                cycles[-1] = _with(cycles[-1], past, cycles[last][past] + share * (cycles[-1] - cycles[last])[past])
            before[active], going = use, stops[active] == ""
            if not len(active := active[going]):
                break
            flaws, size = flaws[going], min(1.5 * size, step)
            first = _advance(flaws, speeds[going], size, final, self.laws.edges)[0]
            middle = replace(flaws, sizes=(flaws.sizes + first) / 2)
            halfway = self._speeds(middle, weights(middle, self.loading.edges), load[active], strength[active])
            stalled = halfway.max(axis=1) < ENDLESS_RATE
            ended, spent = _advance(
                flaws, np.where(stalled[:, None], speeds[going], halfway), size, final, self.laws.edges
            )
            sizes.append(_with(sizes[-1], active, np.where(stalled[:, None], middle.sizes, ended)))
            cycles.append(_with(cycles[-1], active, cycles[-1][active] + spent / (1 + stalled)))
        incubation = min(law.incubation_cycles for law in self.laws.items)
        return FlawLives(np.array(sizes), np.array(cycles) + incubation * (np.array(cycles) > 0), stops.tolist())

    def _speeds(self, flaws: Flaws, cells: Floats, load: Floats, strength: Floats) -> Floats:
        """(flaw, point)"""
        rates = self.kind_rates(flaws, self.loading.cycles(flaws, cells, load), strength)
        return np.asarray(rates.sum(axis=0).reshape(-1, 3))


def _advance(flaws: Flaws, speeds: Floats, step: float, final: float, joints: Sequence[float]) -> tuple[Floats, Floats]:
    """The sizes after one step at these speeds, and its cycles."""
    wall, deepening = flaws.wall, (speeds[:, 0] + speeds[:, 1]) / np.where(flaws.embedded, 2, 1)
    room = [
        (step * flaws.length, speeds[:, :2].max(axis=1)),
        (step * flaws.half_length, speeds[:, 2]),
        (final - flaws.length, deepening),
        (wall.longest - flaws.half_length, speeds[:, 2]),
        (np.where(flaws.embedded, np.inf, (1 + THROUGH) / 2 * wall.thickness - flaws.length), deepening),
    ]
    for tip, sign in enumerate((1, -1)):
        spare = np.where(flaws.embedded, flaws.spare_ligaments[:, tip], np.inf)
        room.append((spare, speeds[:, tip] + PROXIMITY * deepening))
        for joint in joints:  # a tip stops just before a joint and just past it, so that both materials judge it
            for ahead in (sign * (joint * (1 + side * 1e-6) - flaws.sizes[:, tip]) for side in (-1, 1)):
                room.append((np.where(ahead > 1e-7 * joint, ahead, np.inf), speeds[:, tip]))
    cycles = np.min([np.where(speed > 0, left / np.maximum(speed, 1e-100), np.inf) for left, speed in room], axis=0)
    return flaws.sizes + cycles[:, None] * speeds * [1, -1, 1], cycles


def _with(values: Floats, where: NDArray[np.int64], new: Floats) -> Floats:
    changed = values.copy()
    changed[where] = new
    return changed
