"""The distribution of a life, from solutions at three or five load levels.

The crack is stepped on a grid of loads and strengths, and each sample's life is summed from that grid.
"""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from striation.analysis.flaws.life import FlawOutcome
from striation.analysis.lives.ends.collapse import standing_path
from striation.analysis.lives.ends.fracture import breaking_length
from striation.analysis.lives.ends.limits import through_limits
from striation.analysis.lives.outcome import Outcome
from striation.analysis.result import Failures, Percentile, Scatter
from striation.analysis.risk.flaws import flaw_samples
from striation.analysis.risk.levels import SOLVED_TAIL, Levels
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.workers import Workers
from striation.case.case import Case, FlawCase, MeshedCase
from striation.case.keys.risk import FactorKeys, FlawKeys, ScatterKeys
from striation.kinetics.laws.path_growth import nodes_of
from striation.kinetics.risk.grid import GridAxes, factor_nodes, path_edges, standing_lengths
from striation.kinetics.risk.sampling import draw, failure_probability, percentile
from striation.materials.elasticity import Floats
from striation.meshing.converged import CLEARANCE
from striation.solver.cracks.lengths import spaced_lengths

PROBABILITIES = (0.001, 0.01, 0.05, 0.1, 0.5, 0.9, 0.95, 0.99)
GRID_INTERVALS = 48  # over a factor's samples; a third where each node is costly and there are two
CURVE_POINTS = 60


@dataclass(frozen=True, eq=False)
class SampledLives:
    lives: Floats
    """Rising; infinite for an arrest."""
    least_flaw: float
    """That the solutions cover."""
    raised_share: float
    """Of the flaws, which were drawn smaller and count as that."""


def sample_lives(case: Case, keys: ScatterKeys, main: Outcome, breaking: float, workers: Workers) -> SampledLives:
    """`breaking` is the length from which a crack fails under a load that comes once."""
    drawn, load, strength = _samples(case, keys)
    if isinstance(case, FlawCase) and isinstance(main, FlawOutcome):
        return SampledLives(
            np.sort(np.where(drawn < breaking, flaw_samples(case, main, np.array([drawn, load, strength])), 0)),
            0.0,
            0.0,
        )
    least = _least_flaw(case)
    lives = np.sort(
        np.where(drawn < breaking, _lives(case, keys, np.maximum(drawn, least), load, strength, main, workers), 0)
    )
    lives[lives > 0] += main.incubation_cycles or 0
    return SampledLives(lives, least, float(np.mean(drawn < least)))


def scatter_summary(case: Case, keys: ScatterKeys, lives: Floats) -> Scatter:
    percentiles = []
    for probability in PROBABILITIES:
        cycles, low, high = (None if math.isinf(life) else life for life in percentile(lives, probability).tolist())
        percentiles.append(Percentile(probability=probability, cycles=cycles, low=low, high=high))
    ending = lives[np.isfinite(lives) & (lives > 0)]
    marks = np.geomspace(ending[0], ending[-1], CURVE_POINTS) if len(ending) else np.zeros(1)
    marks = np.unique([*marks, *([case.required_cycles] if case.required_cycles else [])])
    probability, low, high = failure_probability(lives, marks).tolist()
    curve = Failures(cycles=marks.tolist(), probability=probability, low=low, high=high)
    return Scatter(samples=keys.samples, seed=keys.seed, percentiles=percentiles, failure=curve)


def _lives(
    case: Case, keys: ScatterKeys, initial: Floats, load: Floats, strength: Floats, main: Outcome, workers: Workers
) -> Floats:
    start, final, model = min(float(initial.min()), case.path.initial), case.path.final, case.model
    wide = replace(case, path=replace(case.path, initial=start))
    wide, by_segments = replace(wide, lengths=_lengths(wide, main)), model.steps_damage and not model.anchored
    costly = by_segments or any(regime.cycles_per_block for regime in case.regimes)
    intervals = GRID_INTERVALS // (3 if costly and keys.load and keys.strength else 1)
    loads, strengths = factor_nodes(load, intervals), factor_nodes(strength, intervals)
    if not (standing := standing_lengths(loads, wide.path, partial(_standing_length, wide, workers))):
        return np.zeros(keys.samples)

    tails = np.quantile(load, [SOLVED_TAIL, 1 - SOLVED_TAIL]).round(2)
    levels = Levels(wide, np.unique(np.clip([1, *tails], 0.01, max(*standing, 0.01))).tolist(), main.depth, workers)
    first = start or (case.first_crack if model.anchored else min(case.path.segment, final / 2))
    edges = path_edges(start, first, final, [*nodes_of(levels.k_at(1)), *case.layers.edges], not by_segments)
    breaking = [breaking_length(wide, wide.path, levels.k_at(factor)) or final for factor in loads]
    if limits := through_limits(wide, workers):
        breaking = [min(own, limits.critical(factor) or final) for own, factor in zip(breaking, loads, strict=True)]
    collapsing = np.interp(load, list(standing), list(standing.values()), right=start)
    ends = np.minimum(collapsing, np.interp(load, loads, breaking))
    return levels.grid(GridAxes(loads, strengths, edges)).lives(load, strength, initial, ends)


def _standing_length(case: Case, workers: Workers, load: float) -> float:
    loaded = case.times(load)
    return standing_path(loaded, Solves.of(loaded, workers)).final


def _samples(case: Case, keys: ScatterKeys) -> tuple[Floats, Floats, Floats]:
    """Flaws, loads and strengths. Each has a stream of its own, so that adding one does not change the others."""

    def drawn(stream: np.random.Generator, own: FlawKeys | FactorKeys | None, nominal: float) -> Floats:
        if own is None:
            return np.full(keys.samples, nominal)
        return draw(stream, own.distribution, own.mean or nominal, own.std, keys.samples)

    flaws, loads, strengths = np.random.default_rng(keys.seed).spawn(3)
    return (
        drawn(flaws, keys.initial, case.path.initial),
        drawn(loads, keys.load, 1.0),
        drawn(strengths, keys.strength, 1.0),
    )


def _least_flaw(case: Case) -> float:
    floors = [table.crack_lengths[0] for own in case.tabulated for table in (own.strain_table, own.k_table) if table]
    if isinstance(case, MeshedCase):
        floors += [0 if case.model.anchored else CLEARANCE * case.path.segment]
        floors += [0.2 * case.span * bool(case.section.mouth_length)]
    return float(min(max(floors, default=0), case.path.initial))


def _lengths(wide: Case, main: Outcome) -> tuple[float, ...] | None:
    """The nominal run's, whose solutions are there already, and more down to the shortest flaw."""
    if not (isinstance(wide, MeshedCase) and main.strain_tables):
        return None
    solved = next(table for table, regime in zip(main.strain_tables, wide.regimes, strict=True) if regime.has_loads)
    known, first = [length for length in solved.crack_lengths.tolist() if length], wide.first_meshed
    if wide.path.initial and first < known[0]:
        known += spaced_lengths(first, known[0], wide.span, math.ceil(math.log(known[0] / first) / 0.5))
    return tuple(wide.tip_lengths.meshable(known))
