"""Damage stepping: the crack advances one segment each time the segment at its tip has used up its life.

    d(l, x) = Σ_j share_j / N_j(amplitude_j(l, x))      damage per cycle at x ahead of a crack of length l
    D_i     = Σ_{k<i} n_k · d(l_k, x_{i−k})             what segment i has taken before the tip reaches it
    n_i     = max(0, 1 − D_i) / d(l_i, x_0)             the cycles that it then lasts

D_i costs a term for every earlier step. On long paths, steps far behind are summed in groups that are
narrow against their distance, each at its cycle-weighted centre, so the cost grows as n·log n and not n².
The damage rate jumps to zero at the endurance limit, so no group is allowed to straddle that limit.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from striation.kinetics.damage.strain_table import StrainTable
from striation.kinetics.layers import Layers
from striation.kinetics.path import CrackPath
from striation.materials.elasticity import Floats
from striation.materials.interpolation import quadratic_stencil
from striation.materials.jit import inlined, kernel
from striation.materials.strain_life import LifeCurve

EXACT_SEGMENTS = 2000
"""With one source, a path of fewer segments than this is summed term by term."""
LEAST_DISTANCE_OVER_GROUP = 12


@dataclass(frozen=True, eq=False)
class DamageSource:
    """One kind of cycle, with the strain amplitudes that it causes and its share of all cycles."""

    table: StrainTable
    lives: Layers[LifeCurve]
    """The strain-life curve of each material, looked up by the crack length at a segment's centre."""
    share: float
    """The fraction of all cycles that are of this kind."""

    def damage_per_cycle(self, amplitude: Floats, centres: Floats) -> Floats:
        """Give this source's term of Miner's sum, per cycle of all kinds, for segments with these centres."""
        return self.share * self.lives.damage_per_cycle(amplitude, centres)


@dataclass(frozen=True, eq=False)
class DamageGrowth:
    """The cycles against crack length, N(l), up to the final length or to arrest."""

    lengths: Floats
    cycles: Floats
    arrested: bool
    segment_cycles: Floats
    """The cycles that each broken segment lasted at the tip. A short last segment counts as a whole one."""
    damage_shares: Floats
    """The fraction of the damage at the tip that each source did over the whole life."""
    cycles_lost_beyond_tables: float
    """The cycles of life lost to damage that was done further ahead of the tip than the strain tables reach."""


class _Sources(NamedTuple):
    """The sources as arrays; the first axis is the source."""

    shares: Floats
    amplitude: Floats
    """The strain amplitudes as (source, segment ahead, table length). The last segment stands for all beyond it."""
    reach: NDArray[np.int64]
    nodes: NDArray[np.int64]
    weights: Floats
    inside: NDArray[np.bool_]
    curve: NDArray[np.int64]
    """The row of the arrays below that holds the strain-life curve of each (source, segment)."""
    endurance: Floats
    log_amplitude: Floats
    log_cycles: Floats
    life_points: NDArray[np.int64]


def step_damage(path: CrackPath, sources: Sequence[DamageSource]) -> DamageGrowth:
    """Grow a crack along its path, segment by segment, by Miner's rule."""
    count, lengths = path.segment_count, path.lengths
    cycles, lost, done = np.zeros(count), np.zeros(count), np.zeros(len(sources))
    distance_over_group = max(LEAST_DISTANCE_OVER_GROUP, EXACT_SEGMENTS**2 // max(2 * count * len(sources), 1))
    broken = _step(_as_arrays(path, sources), distance_over_group, cycles, lost, done) if count else 0
    spent = cycles * np.diff(lengths) / path.segment
    total = np.r_[0, np.cumsum(spent[:broken])]
    shares = done / max(done.sum(), 1e-300)
    return DamageGrowth(lengths[: broken + 1], total, broken < count, cycles[:broken], shares, float(lost.sum()))


def _as_arrays(path: CrackPath, sources: Sequence[DamageSource]) -> _Sources:
    """Turn the path and the sources of damage into the plain arrays that the kernel takes."""
    centres: Floats = (np.arange(path.segment_count, dtype=np.float64) + 0.5) * path.segment
    reach = np.array([np.searchsorted(centres, s.table.distances[-1] + path.segment / 2) for s in sources])
    rows: dict[LifeCurve, int] = {}
    curve = np.empty((len(sources), len(centres)), dtype=np.int64)
    for segment_rows, source in zip(curve, sources, strict=True):
        layer_rows = np.array([rows.setdefault(life, len(rows)) for life in source.lives.items])
        segment_rows[:] = layer_rows[source.lives.index(path.initial + centres)]
    centres = centres[: reach.max() + 1]
    stencils = [quadratic_stencil(source.table.crack_lengths, path.lengths[:-1]) for source in sources]
    nodes, weights, inside = (np.stack(part) for part in zip(*stencils, strict=True))
    return _Sources(
        np.array([source.share for source in sources], dtype=np.float64),
        _padded([source.table.at_distances(centres).T for source in sources]),
        reach,
        nodes,
        weights,
        inside,
        curve,
        np.array([life.strain_amplitude[0] for life in rows]),
        _padded([np.log(life.strain_amplitude) for life in rows]),
        _padded([np.log(life.cycles) for life in rows]),
        np.array([len(life.cycles) for life in rows]),
    )


def _padded(arrays: list[Floats]) -> Floats:
    """Stack arrays whose last axes differ in length, filling the gaps with zeros."""
    result = np.zeros((len(arrays), *arrays[0].shape[:-1], max(array.shape[-1] for array in arrays)))
    for row, array in zip(result, arrays, strict=True):
        row[..., : array.shape[-1]] = array
    return result


@kernel
def _step(sources: _Sources, distance_over_group: int, cycles: Floats, lost: Floats, done: Floats) -> int:
    """Fill `cycles` with n_i, and return how many segments break."""
    elapsed = np.zeros(len(cycles) + 1)  # Σ n_k
    moment = np.zeros(len(cycles) + 1)  # Σ k·n_k
    rates = np.zeros(len(done))
    for tip in range(len(cycles)):
        damage = beyond_tables = rate = 0.0
        for source in range(len(sources.shares)):
            rates[source] = _damage_rate(sources, source, tip, 0)
            rate += rates[source]
            end = tip
            while end > 0:
                start = max(0, end - 1 - 2 * ((tip - end) // (2 * distance_over_group)))
                if end - start > 1:
                    start = _start_on_one_side(sources, source, tip, start, end - 1)
                step, spent = start, cycles[start]
                if end - start > 1 and elapsed[end] > elapsed[start]:
                    spent = elapsed[end] - elapsed[start]
                    step = min(max(int((moment[end] - moment[start]) / spent + 0.5), start), end - 1)
                gain = spent * _damage_rate(sources, source, step, tip - step)
                damage += gain
                if tip - step >= sources.reach[source]:
                    beyond_tables += gain
                end = start
        if rate > 0:
            cycles[tip] = max(0.0, 1 - damage) / rate
            lost[tip] = max(0.0, 1 - damage + beyond_tables) / rate - cycles[tip]
            for source in range(len(done)):
                done[source] += rates[source] * cycles[tip]
        elif damage < 1:
            return tip
        elapsed[tip + 1] = elapsed[tip] + cycles[tip]
        moment[tip + 1] = moment[tip] + tip * cycles[tip]
    return len(cycles)


@inlined
def _start_on_one_side(sources: _Sources, source: int, segment: int, first: int, last: int) -> int:
    """Shorten a group of steps from its far end, until the segment's amplitude does not cross the endurance limit."""
    endurance = sources.endurance[sources.curve[source, segment]]
    harmless = _amplitude(sources, source, last, segment - last) < endurance
    if (_amplitude(sources, source, first, segment - first) < endurance) == harmless:
        return first
    while last - first > 1:
        middle = (first + last) // 2
        if (_amplitude(sources, source, middle, segment - middle) < endurance) == harmless:
            last = middle
        else:
            first = middle
    return last


@inlined
def _amplitude(sources: _Sources, source: int, step: int, ahead: int) -> float:
    """Interpolate the strain amplitude of the segment that lies `ahead` places in front of the tip at `step`."""
    ahead = min(ahead, sources.amplitude.shape[1] - 1)
    left = sources.amplitude[source, ahead, sources.nodes[source, step, 0]]
    right = sources.amplitude[source, ahead, sources.nodes[source, step, 1]]
    amplitude = (
        sources.weights[source, step, 0] * left
        + sources.weights[source, step, 1] * right
        + sources.weights[source, step, 2] * sources.amplitude[source, ahead, sources.nodes[source, step, 2]]
    )
    if sources.inside[source, step]:
        amplitude = min(max(amplitude, min(left, right)), max(left, right))
    return float(amplitude)


@inlined
def _damage_rate(sources: _Sources, source: int, step: int, ahead: int) -> float:
    """Give share / N for the segment that lies `ahead` places in front of the tip at `step`."""
    curve, amplitude = sources.curve[source, step + ahead], _amplitude(sources, source, step, ahead)
    if amplitude < sources.endurance[curve]:
        return 0.0
    at = np.log(amplitude)
    low, high = 0, sources.life_points[curve] - 1
    while high - low > 1:
        middle = (low + high) // 2
        if sources.log_amplitude[curve, middle] <= at:
            low = middle
        else:
            high = middle
    along = (at - sources.log_amplitude[curve, low]) / (
        sources.log_amplitude[curve, high] - sources.log_amplitude[curve, low]
    )
    log_cycles = (1 - along) * sources.log_cycles[curve, low] + along * sources.log_cycles[curve, high]
    return float(sources.shares[source] * np.exp(-log_cycles))
