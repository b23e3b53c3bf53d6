"""The distribution of a life, by Monte Carlo sampling of the initial crack, the load and the strength."""

import math
from dataclasses import dataclass

import numpy as np

from striation.analysis.lives.outcome import Outcome
from striation.analysis.result import Failures, Percentile, Scatter
from striation.analysis.risk.samplers import sampler_for
from striation.case.keys.risk import FactorKeys, FlawKeys, ScatterKeys
from striation.kinetics.engine.model import Cracks
from striation.kinetics.risk.response_surface import sampled_lives
from striation.kinetics.risk.sampling import draw, failure_probability, percentile
from striation.materials.elasticity import Floats

PROBABILITIES = (0.001, 0.01, 0.05, 0.1, 0.5, 0.9, 0.95, 0.99)
CURVE_POINTS = 60
TRIED_LENGTHS = 2000  # against the single events; a sample between two fares as the longer


@dataclass(frozen=True, eq=False)
class SampledLives:
    lives: Floats
    """Rising; infinite for an arrest."""
    least_flaw: float
    """The shortest crack that the case's data cover."""
    raised_share: float
    """The share of the cracks that were drawn shorter, and count as that."""


def sample_lives(keys: ScatterKeys, main: Outcome) -> SampledLives:
    """Draw the parts, and find their lives. A sampled flaw has the proportions of the initial one."""
    front, path = main.crack.front, main.crack.case.path
    drawn, load, strength = _samples(keys, path.initial)
    least = min(main.crack.least_sample, path.initial)
    lengths = np.clip(drawn, least, path.final)
    sampler = sampler_for(main, float(lengths.min()), load)

    def cracks(samples: Floats) -> Cracks:
        return Cracks(front.sized(samples[0]), samples[1], samples[2])

    lives = sampled_lives(
        np.array([lengths, load, strength]),
        lambda samples: sampler.lives(cracks(samples)),
        lambda samples: sampler.known_lives(cracks(samples)),
    )
    tried = np.unique(np.quantile(lengths, np.linspace(0, 1, TRIED_LENGTHS), method="higher"))
    broken = np.array([bool(stop) for stop in main.limits.broken_at_start(front.recharacterised(front.sized(tried)))])
    lives[broken[np.searchsorted(tried, lengths)]] = 0
    return SampledLives(np.sort(lives), least, float(np.mean(drawn < least)))


def scatter_summary(keys: ScatterKeys, lives: Floats, required_cycles: float | None) -> Scatter:
    """Reduce the sorted lives to percentiles, and to the probability of failure against cycles."""
    percentiles = []
    for probability in PROBABILITIES:
        cycles, low, high = (None if math.isinf(life) else life for life in percentile(lives, probability).tolist())
        percentiles.append(Percentile(probability=probability, cycles=cycles, low=low, high=high))
    ending = lives[np.isfinite(lives) & (lives > 0)]
    marks = np.geomspace(ending[0], ending[-1], CURVE_POINTS) if len(ending) else np.zeros(1)
    marks = np.unique([*marks, *([required_cycles] if required_cycles else [])])
    probability, low, high = failure_probability(lives, marks).tolist()
    curve = Failures(cycles=marks.tolist(), probability=probability, low=low, high=high)
    return Scatter(samples=keys.samples, seed=keys.seed, percentiles=percentiles, failure=curve)


def _samples(keys: ScatterKeys, initial: float) -> tuple[Floats, Floats, Floats]:
    """Draw lengths, loads and strengths. Each has a stream of its own, so adding one does not change the others."""

    def drawn(stream: np.random.Generator, varied: FlawKeys | FactorKeys | None, nominal: float) -> Floats:
        if varied is None:
            return np.full(keys.samples, nominal)
        return draw(stream, varied.distribution, varied.mean or nominal, varied.std, keys.samples)

    lengths, loads, strengths = np.random.default_rng(keys.seed).spawn(3)
    return drawn(lengths, keys.initial, initial), drawn(loads, keys.load, 1.0), drawn(strengths, keys.strength, 1.0)
