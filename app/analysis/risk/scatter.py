"""The distribution of a life, from solutions at three or five load levels.

The crack is stepped on a grid of loads and strengths, and each sample's life is summed from that grid.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from striation.analysis.lives.anchored_crack import anchored_crack
from striation.analysis.lives.by_damage import breaking_length, damage_sources
from striation.analysis.lives.by_law import sheet_tables
from striation.analysis.lives.collapse import standing_path
from striation.analysis.lives.life_curves import life_curves
from striation.analysis.lives.outcome import Outcome
from striation.analysis.results.record import FailureCurve, Percentile, Scatter
from striation.analysis.scaling import scaled
from striation.analysis.solving.k_lengths import sample_k
from striation.analysis.solving.lengths import (
    AMPLITUDE_POWER,
    first_crack,
    first_meshed,
    meshable,
    solved_lengths,
    spaced_lengths,
)
from striation.analysis.solving.solutions import Solutions
from striation.analysis.solving.workers import Workers
from striation.case.case import Case
from striation.case.keys.risk import FactorKeys, ScatterKeys
from striation.kinetics.anchored.crack import AnchoredCrack
from striation.kinetics.damage.stepping import DamageSource, step_damage
from striation.kinetics.laws.k_table import KTable
from striation.kinetics.laws.path_growth import ENDLESS_RATE, nodes_of
from striation.kinetics.risk.anchored_grid import anchored_grid
from striation.kinetics.risk.sampling import GrowthGrid, draw, failure_probability, percentile
from striation.materials.elasticity import Floats
from striation.materials.growth.law import KCycle
from striation.materials.interpolation import interpolate, quadratic_stencil
from striation.meshing.converged import CLEARANCE

PROBABILITIES = (0.001, 0.01, 0.05, 0.1, 0.5, 0.9, 0.95, 0.99)
SOLVED_TAIL = 0.001  # of the loads, at each end, for which the solved levels are extrapolated
GRID_INTERVALS = 48  # over a factor's samples; a third where each node is costly and there are two
COLLAPSE_STRIDE = 4  # of those, between limit analyses
COLLAPSE_RESOLUTION = 0.003
INTERVALS = 120
CURVE_POINTS = 60
MOST_BEND = 0.7  # in the power of the load that the tip's strain follows

Growth = Callable[[float, float], Floats]
"""From a load and a strength to the cycles in each interval of the path."""


@dataclass(frozen=True, eq=False)
class _Level:
    load: float
    k_tables: Callable[[float], list[KTable]]
    """Under a further factor on the service loads."""
    sources: list[list[DamageSource]]
    """By regime."""
    anchored: AnchoredCrack | None = None


def scatter_of(case: Case, keys: ScatterKeys, main: Outcome, workers: Workers) -> tuple[Scatter, list[str]]:
    initial, load, strength, warnings = _samples(case, keys)
    start = min(float(initial.min()), case.path.initial)
    wide = replace(case, path=replace(case.path, initial=start), lengths=_lengths(case, start, main))
    costly = (case.model.steps_damage and not case.model.anchored) or any(r.is_history for r in case.regimes)
    intervals = GRID_INTERVALS // (3 if costly and keys.load and keys.strength else 1)
    loads, strengths = _nodes(load, intervals), _nodes(strength, intervals)
    carried, standing = _standing(wide, loads, workers)
    if not carried:
        return _summary(case, keys, np.zeros(keys.samples)), warnings

    tails = np.quantile(load, [SOLVED_TAIL, 1 - SOLVED_TAIL]).round(2)
    factors = np.unique(np.clip([1, *tails], 0.01, max(carried[-1], 0.01))).tolist()
    levels = [_level(scaled(wide, factor), factor, main.depth_index, workers) for factor in factors]
    if _bent(levels):
        factors = np.sqrt(np.multiply(factors[1:], factors[:-1])).round(3).tolist()
        levels += [_level(scaled(wide, factor), factor, main.depth_index, workers) for factor in factors]
        levels = sorted({level.load: level for level in levels}.values(), key=lambda level: level.load)
    first = start or (first_crack(case) if case.model.anchored else min(case.path.segment, case.path.final / 2))
    marks = [at for at in (*nodes_of(_k_at(levels, 1)), *case.layers.edges) if first < at < case.path.final]
    edges = np.unique([start, *np.geomspace(first, case.path.final, INTERVALS + 1), *marks])
    if case.model.anchored or not case.model.steps_damage:  # a threshold acts at the very start
        edges = np.union1d(edges, first + (edges[edges > first][:1] - first) * 0.25 ** np.arange(1, 6)[:, None])
    if cracks := {level.load: level.anchored for level in levels if level.anchored}:
        grid = anchored_grid(cracks, partial(_k_at, levels), loads, strengths, edges)
    else:
        growth = (_by_damage if case.model.steps_damage else _by_law)(wide, levels, edges)
        grid = GrowthGrid(loads, strengths, edges, np.array([[growth(f, s) for s in strengths] for f in loads]))
    breaking = [breaking_length(wide, wide.path, _k_at(levels, f)) or case.path.final for f in loads]
    final = np.minimum(np.interp(load, carried, standing, right=start), np.interp(load, loads, breaking))
    lives = np.sort(grid.lives(load, strength, initial, final))
    lives[lives > 0] += main.incubation_cycles or 0
    if endless := float(np.mean(np.isinf(lives))):
        warnings.append(f"Scatter: {endless:.1%} of the cracks arrest, and count as never failing.")
    return _summary(case, keys, lives), warnings


def _standing(case: Case, loads: Floats, workers: Workers) -> tuple[list[float], list[float]]:
    """Some loads up to the highest that the part carries at all, and the length up to which it stands under each."""

    def standing(load: float) -> float:
        loaded = scaled(case, load)
        return standing_path(loaded, Solutions(loaded, workers))[0].final

    ends: dict[float, float] = {}
    for load in [*loads[:0:-COLLAPSE_STRIDE].tolist(), float(loads[0])]:
        ends[load] = standing(load)
        if ends[load] == case.path.final:
            break
    held = [load for load, end in ends.items() if end > case.path.initial]
    if held and len(held) < len(ends):
        low, high = max(held), min(set(ends) - set(held))
        while high > low * (1 + COLLAPSE_RESOLUTION):
            middle = (low + high) / 2
            ends[middle] = standing(middle)
            low, high = (middle, high) if ends[middle] > case.path.initial else (low, middle)
    carried = sorted(load for load, end in ends.items() if end > case.path.initial)
    return carried, [ends[load] for load in carried]


def _samples(case: Case, keys: ScatterKeys) -> tuple[Floats, Floats, Floats, list[str]]:
    """Each quantity has a stream of its own, so that adding one does not change the others."""
    streams, count, warnings = np.random.default_rng(keys.seed).spawn(3), keys.samples, []

    def factor(stream: int, own: FactorKeys | None) -> Floats:
        return draw(streams[stream], own.distribution, own.mean, own.std, count) if own else np.ones(count)

    initial = np.full(count, case.path.initial)
    if flaw := keys.initial:
        initial = draw(streams[0], flaw.distribution, flaw.mean or case.path.initial, flaw.std, count)
        tables = [table for r in case.regimes for table in (r.strain_table, r.k_table) if table]
        floors = [table.crack_lengths[0] for table in tables]
        if case.meshed:
            assert case.section is not None
            meshed = 0 if case.model.anchored else CLEARANCE * case.path.segment
            floors += [max(meshed, 0.2 * case.section.span * bool(case.section.mouth_length))]
        floor = min(max(floors, default=0), case.path.initial)
        if (share := float(np.mean(initial < floor))) > 0.001:
            warnings.append(
                f"Scatter: {share:.1%} of the flaws are under {floor:g} mm, the least covered, and count as that."
            )
        initial = np.maximum(initial, floor)
    return initial, factor(1, keys.load), factor(2, keys.strength), warnings


def _lengths(case: Case, start: float, main: Outcome) -> tuple[float, ...] | None:
    """The nominal run's, whose solutions are there already, and more down to the shortest flaw."""
    if not (case.section and case.meshed and main.strain_tables):
        return None
    solved = next(table for table, r in zip(main.strain_tables, case.regimes, strict=True) if r.has_loads)
    known = [length for length in solved.crack_lengths.tolist() if length]
    first = first_meshed(replace(case, path=replace(case.path, initial=start)))
    if start and first < known[0]:
        known += spaced_lengths(first, known[0], case.section.span, math.ceil(math.log(known[0] / first) / 0.5))
    return tuple(meshable(case, known))


def _level(case: Case, load: float, depth: int, workers: Workers) -> _Level:
    solutions = Solutions(case, workers).at_depth(depth)
    path, _ = standing_path(case, solutions)
    if case.meshed:
        sample_k(case, path, solutions)
        if case.model.steps_damage:
            solutions.add_cycles(solved_lengths(case, path))
    if case.model.anchored:
        return _Level(load, solutions.k.tables, [], anchored_crack(case, solutions))
    sources = []
    for regime in case.regimes if case.model.steps_damage else ():
        sources.append(damage_sources(regime, solutions, life_curves(case, regime, case.path, solutions)))
    return _Level(load, partial(sheet_tables, case) if case.front else solutions.k.tables, sources)


def _bent(levels: Sequence[_Level]) -> bool:
    """Whether the tip's strain is so far from a power of the load, as near general yielding, that three will not do."""

    def strains(level: _Level) -> Floats:
        if crack := level.anchored:
            return np.asarray(crack.rate(crack.tables[0].crack_lengths[:1]) ** AMPLITUDE_POWER)
        return np.array([own[0].table.strain_amplitude[0, 0] for own in level.sources])

    values = np.array([strains(level) for level in levels])
    values = values[:, np.all(values > 0, axis=0)]
    powers = np.diff(np.log(values), axis=0) / np.diff(np.log([level.load for level in levels]))[:, None]
    return len(powers) > 1 and bool(np.any(np.ptp(powers, axis=0) > MOST_BEND))


def _nodes(samples: Floats, intervals: int) -> Floats:
    return np.unique(np.geomspace(samples.min(), samples.max(), intervals + 1))


def _k_at(levels: Sequence[_Level], load: float) -> list[KTable]:
    """The lightest level stands longest, so its tables reach furthest."""
    return levels[0].k_tables(load / levels[0].load)


def _by_law(case: Case, levels: Sequence[_Level], edges: Floats) -> Growth:
    """Strength raises the K that a rate needs, and leaves the toughness."""
    laws, middles = case.laws[case.model.method], (edges[1:] + edges[:-1]) / 2

    @cache
    def loaded(load: float) -> list[tuple[Floats, KCycle]]:
        return [(table.shares, table.at(middles)) for table in _k_at(levels, load)]

    def growth(load: float, strength: float) -> Floats:
        resisted = laws.map(lambda law: replace(law, toughness=law.toughness / strength))
        cycles = loaded(load)
        rate = sum(s @ resisted.rate(c.times(1 / strength), middles) for s, c in cycles)
        return np.asarray(np.where(rate < ENDLESS_RATE, np.inf, np.diff(edges) / np.maximum(rate, ENDLESS_RATE)))

    return growth


def _by_damage(case: Case, levels: Sequence[_Level], edges: Floats) -> Growth:
    """Strength raises the amplitude that each life needs."""
    regimes = zip(*(level.sources for level in levels), strict=True)
    # A tiny cycle inside a pass may be counted at one load and not at another.
    kinds = [kind for regime in regimes for kind in zip(*regime, strict=False)]
    sources, nodes, segment = [kind[0] for kind in kinds], np.log([level.load for level in levels]), case.path.segment
    logs = []
    for source, kind in zip(sources, kinds, strict=True):
        own = [level.table for level in kind]
        rows = [
            interpolate(t.crack_lengths, t.at_distances(source.table.distances).T, source.table.crack_lengths).T
            for t in own
        ]
        logs.append(np.log(np.maximum(np.stack(rows, axis=-1), 1e-12)))

    def growth(load: float, strength: float) -> Floats:
        stencil = quadratic_stencil(nodes, np.log([load]))
        # With one level left to go by, the amplitude follows the square of the load, as under small-scale yielding.
        factor = ((load / levels[0].load) ** 2 if len(levels) == 1 else 1) / strength
        amplitudes = [factor * np.exp(log[..., stencil.nodes[0]] @ stencil.weights[0]) for log in logs]
        mine = [
            replace(s, table=replace(s.table, strain_amplitude=a)) for s, a in zip(sources, amplitudes, strict=True)
        ]
        alive = np.any(
            [s.damage_per_cycle(s.table.first_segment(edges, segment), edges + segment / 2) for s in mine], axis=0
        )
        cycles, reached = np.full(len(edges) - 1, np.inf), -np.inf
        for index in np.flatnonzero(alive[:-1]):  # beyond an arrest, a longer flaw may still grow
            if edges[index] > reached:
                life = step_damage(replace(case.path, initial=float(edges[index])), mine)
                reached, inside = life.lengths[-1], (edges >= edges[index]) & (edges <= life.lengths[-1])
                cycles[index : index + inside.sum() - 1] = np.diff(np.interp(edges[inside], life.lengths, life.cycles))
        return cycles

    return growth


def _summary(case: Case, keys: ScatterKeys, lives: Floats) -> Scatter:
    percentiles = []
    for probability in PROBABILITIES:
        cycles, low, high = (None if math.isinf(life) else life for life in percentile(lives, probability).tolist())
        percentiles.append(Percentile(probability=probability, cycles=cycles, low=low, high=high))
    ending = lives[np.isfinite(lives) & (lives > 0)]
    marks = np.geomspace(ending[0], ending[-1], CURVE_POINTS) if len(ending) else np.zeros(1)
    marks = np.unique([*marks, *([case.required_cycles] if case.required_cycles else [])])
    probability, low, high = failure_probability(lives, marks).tolist()
    curve = FailureCurve(cycles=marks.tolist(), probability=probability, low=low, high=high)
    return Scatter(samples=keys.samples, seed=keys.seed, percentiles=percentiles, failure=curve)
