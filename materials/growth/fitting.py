"""Growth laws through measured rates, by least squares on the logarithm of the rate."""

import math
from dataclasses import dataclass

import numpy as np

from striation.materials.elasticity import Floats
from striation.materials.growth.law import MM_PER_M, GrowthLaw, KCycle
from striation.materials.growth.power_laws import Walker


@dataclass(frozen=True, eq=False)
class Rates:
    k_range: Floats
    """K_max − K_min"""
    ratio: Floats
    rate: Floats
    """da/dN in m per cycle."""

    @property
    def cycle(self) -> KCycle:
        """The K cycle of each point, taken at a long crack with no nominal stress."""
        k_max = self.k_range / (1 - self.ratio)
        return KCycle(k_max, self.ratio * k_max, np.array(1000.0), np.array(np.nan))

    def predicted_by(self, law: GrowthLaw) -> Floats:
        return law.rate(self.cycle) / MM_PER_M


def fit_walker(rates: Rates, with_ratio: bool) -> Walker | None:
    """log rate = log C + n·log K_max + n·γ·log(1 − R), with R no lower than zero.

    Without the ratio, γ is 1 and the law is Paris's. None if the points do not settle the constants.
    """
    log_peak, log_open = np.log(rates.k_range / (1 - rates.ratio)), np.log(1 - np.maximum(rates.ratio, 0))
    terms = np.column_stack([np.ones(len(log_peak)), *([log_peak, log_open] if with_ratio else [log_peak + log_open])])
    if np.linalg.matrix_rank(terms, 1e-6) < terms.shape[1]:
        return None
    log_coefficient, exponent, *rest = np.linalg.lstsq(terms, np.log(rates.rate))[0].tolist()
    ratio_exponent = rest[0] / exponent if rest and exponent else 1.0
    coefficient = MM_PER_M * math.exp(min(log_coefficient, 600))
    return Walker(coefficient=coefficient, exponent=exponent, ratio_exponent=ratio_exponent)


def geometric_mean(values: Floats) -> float:
    return float(np.exp(np.mean(np.log(values))))


def relative_scatter(values: Floats) -> float:
    """Return the coefficient of variation of the lognormal distribution that these values sample."""
    return math.sqrt(math.expm1(np.var(np.log(values), ddof=1)))
