"""Drawing a sample of parts, and what their lives say of the population."""

import math

import numpy as np

from striation.materials.elasticity import Floats

CONFIDENCE = 0.95
SOLVED_TAIL = 0.001  # of the loads, at each end, for which the solved levels are extrapolated


def solved_loads(loads: Floats, highest: float) -> list[float]:
    """Choose the load factors to solve for these samples: 1 and their two tails, none above `highest`."""
    tails = np.quantile(loads, [SOLVED_TAIL, 1 - SOLVED_TAIL]).round(2)
    return sorted(set(np.clip([1.0, *tails], 0.01, max(min(highest, max(1.0, tails[1])), 0.01)).tolist()))


def draw(rng: np.random.Generator, shape: str, mean: float, std: float, count: int) -> Floats:
    """Draw positive values with this mean and standard deviation. A normal distribution is cut off just above zero."""
    spread = std / mean
    if shape == "lognormal":
        sigma = math.sqrt(math.log1p(spread**2))
        return mean * rng.lognormal(-(sigma**2) / 2, sigma, count)
    if shape == "weibull":
        from scipy.optimize import brentq

        power = brentq(lambda p: math.lgamma(1 + 2 * p) - 2 * math.lgamma(1 + p) - math.log1p(spread**2), 0, 10)
        return mean / math.gamma(1 + power) * rng.exponential(size=count) ** float(power)
    unit = rng.normal(size=count) if shape == "normal" else rng.uniform(-math.sqrt(3), math.sqrt(3), count)
    return np.maximum(mean + std * unit, 0.01 * mean)


def percentile(ordered: Floats, probability: float) -> Floats:
    """Return a percentile with its lower and upper confidence bound. Past the sample's ends a bound is 0 or ∞."""
    from scipy.special import bdtr

    count, tail = len(ordered), (1 - CONFIDENCE) / 2
    low, high = np.searchsorted(bdtr(np.arange(count + 1), count, probability), [tail, 1 - tail])
    return np.asarray(np.r_[0, ordered, np.inf][[math.ceil(count * probability), low, high + 1]])


def failure_probability(ordered: Floats, cycles: Floats) -> Floats:
    """Return three rows: the share of lives that end by these cycles, and Clopper and Pearson's bounds on it."""
    from scipy.special import betaincinv

    count, failed, tail = len(ordered), np.searchsorted(ordered, cycles, side="right"), (1 - CONFIDENCE) / 2
    low = np.where(failed > 0, betaincinv(np.maximum(failed, 1), count - failed + 1, tail), 0)
    high = np.where(failed < count, betaincinv(failed + 1, np.maximum(count - failed, 1), 1 - tail), 1)
    return np.array([failed / count, low, high])
