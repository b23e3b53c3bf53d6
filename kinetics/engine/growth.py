"""The one integrator: from a growth rate and limits to N(l), for one crack or a batch of them.

The track of sizes is laid first, and cut where a limit is met. The cycles along it are then summed by Simpson's rule:

    N = ∫ ds / Σ count·rate

Where the life U of the uncracked material is known, a step also ends when the material at its end has lived that long:

    N_{i+1} = min(N_i + ∫ ds / Σ count·rate,  max(N_i, U_{i+1}))

So initiation is the first step of a part with no crack, and a flaw never lengthens a life.
"""

from dataclasses import dataclass, replace
from typing import cast

import numpy as np
from numpy.typing import NDArray

from striation.kinetics.engine.limits import Limits
from striation.kinetics.engine.model import Cracks, GrowthRate
from striation.kinetics.engine.track import STEP, Track, is_stalled, lattice_track, trace
from striation.kinetics.fronts.front import Front
from striation.kinetics.laws.table_rates import ENDLESS_RATE
from striation.kinetics.life import Life, Stop
from striation.materials.elasticity import Floats
from striation.materials.growth.power_laws import any_law

SAMPLE_STEP = 0.08  # the relative advance in a step of Monte Carlo samples, which costs their lives under 0.5%
LEAST_LISTED_STEP = 1e-3  # of the whole growth
MOST_LOAD_FACTOR = 10.0


@dataclass(frozen=True, eq=False)
class Growth:
    """The lives of a batch of cracks. One that has stopped keeps its last values."""

    rate: GrowthRate
    final: float
    track: Track
    cycles: Floats
    """(node, crack)"""
    stops: list[Stop]
    worn_out: NDArray[np.bool_]
    """(step, crack)"""

    @property
    def lives(self) -> Floats:
        """The cycles to each crack's stop, which are infinite for an arrest."""
        return np.where(np.array(self.stops) == "arrest", np.inf, self.cycles[-1])

    def life(self) -> Life:
        """Return N(l) of a batch of one crack, with each regime's share in it."""
        sizes, cycles, jumps = self.track.sizes[:, 0], self.cycles[:, 0], self.track.jumps[:, 0]
        lengths = self.rate.model.front.length(sizes)
        lengths = np.minimum(lengths, max(self.final, lengths[0]))
        moved = np.r_[0, np.cumsum(np.abs(np.diff(sizes, axis=0)).max(axis=1))]
        # The tiny steps at the start and the repeated nodes are of no use to a reader.
        early = (moved < LEAST_LISTED_STEP * min(moved[-1], lengths[0])) & (cycles < LEAST_LISTED_STEP * cycles[-1])
        listed = np.r_[True, np.diff(moved) > 0] & (~early | jumps | np.roll(jumps, 1))
        listed[0] = True
        kept = np.flatnonzero(listed)
        worn_out = self.worn_out[kept[1:] - 1, 0]
        return Life(lengths[kept], cycles[kept], self.stops[0], sizes[kept], self._shares(kept, worn_out), worn_out)

    def _shares(self, nodes: NDArray[np.int64], worn_out: NDArray[np.bool_]) -> Floats:
        """Average each regime's part in the growth over the cycles. With no growth it is that of the first cycle."""
        sizes, spent = self.track.sizes[nodes, 0], np.diff(self.cycles[nodes, 0])
        if not spent.any():
            sizes, spent, worn_out = sizes[[-1, -1]], np.ones(1), np.zeros(1, dtype=np.bool_)
        if not sizes.any():
            return np.zeros(self.rate.model.regime_count)
        start = self.track.start[np.zeros(len(spent), dtype=np.int64)]
        parts = self.rate.by_regime(replace(start, sizes=(sizes[1:] + sizes[:-1]) / 2))
        if worn_out.any():
            damage = self.rate.model.uncracked_damage(replace(start, sizes=sizes[1:]))
            parts = np.where(worn_out[:, None], cast(Floats, damage), parts)
        shares = spent @ (parts / np.maximum(parts.sum(axis=1, keepdims=True), 1e-300))
        return np.asarray(shares / max(shares.sum(), 1e-300))


def grow(rate: GrowthRate, limits: Limits, start: Cracks, step: float = STEP) -> Growth:
    """Grow cracks from their start until they meet a limit or arrest."""
    model, track = rate.model, trace(rate, limits, start, step)
    end, stops = _ends(model.front, limits, track)
    has_uncracked_life = model.uncracked_damage(start[:1]) is not None
    places, velocity, stall = _growing_places(rate, track, end, has_uncracked_life)
    sizes = track.at(places)
    jumps = np.take_along_axis(track.jumps, places.astype(np.int64), axis=0)
    steps = _step_cycles(rate, track, places, velocity)
    steps += rate.incubation_cycles * ((steps > 0) & (np.cumsum(steps > 0, axis=0) == 1))
    cycles = np.vstack([0 * end, np.cumsum(steps, axis=0)])
    if has_uncracked_life:
        damage = track.evaluate(lambda cracks: cast(Floats, model.uncracked_damage(cracks)).sum(axis=1), places[1:])
        cycles = _earliest_cycles(steps, np.divide(1, damage, out=np.full_like(damage, np.inf), where=damage > 0))
    reached = np.minimum(np.arange(len(cycles))[:, None], np.isfinite(cycles).sum(axis=0) - 1)
    arrested = np.isinf(cycles[-1]) | ((stall < end) & (not has_uncracked_life))
    worn_out = cycles[1:] < cycles[:-1] + steps
    return Growth(
        rate,
        limits.final,
        Track(start, np.take_along_axis(sizes, reached[..., None], axis=0), jumps),
        np.take_along_axis(cycles, reached, axis=0),
        ["arrest" if halted else stop for halted, stop in zip(arrested, stops, strict=True)],
        worn_out & has_uncracked_life,
    )


def end_of_path(front: Front, limits: Limits, start: Cracks) -> tuple[Floats, list[Stop]]:
    """Return the length at which each crack meets a limit, and that limit's stop, for a front that keeps its shape.

    That needs no rate, so it serves the methods with a kernel of their own, and tells how far a path must be solved.
    """
    track = lattice_track(front, limits, start, STEP / 2)
    end, stops = _ends(front, limits, track)
    return front.length(track.at(end[None])[0]), stops


def grown_on(rate: GrowthRate, limits: Limits, sizes: Floats) -> Life:
    """Grow one crack until it meets a limit, and past an arrest by a law with no threshold. Only the sizes count."""
    if rate.model.front.keeps_shape:
        front, start = rate.model.front, Cracks.of(sizes[None])
        (end,), (stop,) = end_of_path(front, limits, start)
        first = front.length(start.sizes)[0]
        lengths = np.unique(np.geomspace(first, end, 200).clip(first, end))
        return Life(lengths, 0 * lengths, stop, front.sized(lengths), np.zeros(0), np.zeros(len(lengths) - 1, np.bool_))
    life = grow(rate, limits, Cracks.of(sizes[None])).life()
    if life.stop != "arrest":
        return life
    more = grow(replace(rate, laws=rate.laws.map(lambda _: any_law())), limits, Cracks.of(life.sizes[-1:])).life()
    return replace(more, lengths=np.r_[life.lengths, more.lengths[1:]], sizes=np.vstack([life.sizes, more.sizes[1:]]))


def load_past_arrest(rate: GrowthRate, sizes: Floats, final: float) -> float | None:
    """Return the least factor on the service loads that keeps an arrested crack growing, or None if it is very high."""
    front, ahead = rate.model.front, Cracks.of(sizes[None])
    if front.keeps_shape:
        ahead = Cracks.of(lattice_track(front, Limits(final), ahead, SAMPLE_STEP, rate.model.marks).sizes[:, 0])

    def passes(load: float) -> bool:
        return not is_stalled(rate.velocity(Cracks.of(ahead.sizes, load))).any()

    low, high = 1.0, MOST_LOAD_FACTOR
    if not passes(high):
        return None
    while high > 1.001 * low:
        middle = (low * high) ** 0.5
        low, high = (low, middle) if passes(middle) else (middle, high)
    return high


def _ends(front: Front, limits: Limits, track: Track) -> tuple[Floats, list[Stop]]:
    """Return the place at which each crack meets a limit, which is its start if a single event breaks it."""
    end, stops = track.end(limits.along(front))
    for crack, stop in enumerate(limits.broken_at_start(front.recharacterised(track.start.sizes))):
        if stop:
            end[crack], stops[crack] = 0, stop
    return end, stops


def _growing_places(
    rate: GrowthRate, track: Track, end: Floats, has_uncracked_life: bool
) -> tuple[Floats, Floats, Floats]:
    """Return the places between which cycles are summed, the velocities there, and where each crack first stalls.

    They end at the stall, unless the material ahead can fail by itself. Then they mark where growth stops and resumes.
    """

    def velocity_of(cracks: Cracks) -> Floats:
        exists = cracks.sizes.any(axis=1)
        velocity = np.zeros_like(cracks.sizes)
        if exists.any():
            velocity[exists] = rate.velocity(cracks[exists])
        return velocity

    def stalls(cracks: Cracks) -> Floats:
        return is_stalled(velocity_of(cracks)).astype(np.float64)

    places = np.minimum(np.arange(np.ceil(end.max()) + 2)[:, None], end)
    velocity = track.evaluate(velocity_of, places)
    cracked = np.maximum(places, np.minimum(~track.start.sizes.any(axis=1), end))  # from the first crack on
    stalled = np.take_along_axis(is_stalled(velocity), np.ceil(cracked).astype(np.int64), axis=0)
    if not stalled.any():
        return places, velocity, np.full(len(end), np.inf)
    before, stall = track.first_place(stalls, cracked, stalled)
    if has_uncracked_life:
        resumes = track.first_place(lambda cracks: 1 - stalls(cracks), np.maximum(cracked, np.minimum(stall, end)))
        places = np.sort(np.vstack([places, np.minimum([before, stall, *resumes], end)]), axis=0)
    else:
        places = np.minimum(places, before)
    return places, track.evaluate(velocity_of, places), stall


def _step_cycles(rate: GrowthRate, track: Track, places: Floats, velocity: Floats) -> Floats:
    """Return the cycles of each step by Simpson's rule, as (step, crack). They are infinite where the crack stalls."""
    sizes, middles = track.at(places), (places[1:] + places[:-1]) / 2
    change, centres = np.abs(np.diff(sizes, axis=0)), track.at(middles)
    moves = change.any(axis=-1)
    if not moves.any():
        return np.zeros(moves.shape)
    cracks = replace(track.start[np.nonzero(moves)[1]], sizes=centres[moves])
    velocities = np.array([velocity[:-1][moves], rate.velocity(cracks), velocity[1:][moves]])
    # Every point's advance counts, relative to its own size, so a point that stops midway does not spoil the sum.
    scales = rate.model.front.scales(cracks.sizes)
    slowness = (change[moves] / scales).sum(axis=-1) / (np.maximum(np.abs(velocities), ENDLESS_RATE) / scales).sum(-1)
    steps = np.zeros(moves.shape)
    steps[moves] = np.where(is_stalled(velocities).any(axis=0), np.inf, np.array([1, 4, 1]) @ slowness / 6)
    return np.where(np.take_along_axis(track.jumps, middles.astype(np.int64), axis=0), 0, steps)


def _earliest_cycles(steps: Floats, uncracked_lives: Floats) -> Floats:
    """Return N at each node, from the cycles that growth needs for each step and the material's life at its end."""
    cycles = [np.zeros(steps.shape[1])]
    for step, life in zip(steps, uncracked_lives, strict=True):
        cycles.append(np.minimum(cycles[-1] + step, np.maximum(cycles[-1], life)))
    return np.array(cycles)
