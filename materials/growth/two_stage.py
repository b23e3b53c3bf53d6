"""The two-stage damage model of a crack in a thin sheet: incubation, then growth by plastic zones."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from striation.materials.elasticity import Floats
from striation.materials.growth.law import MM_PER_M, GrowthLaw, KCycle


def mixed_criterion(first: float, second: float, normal_weight: float, shear_weight: float) -> float:
    """The uniaxial stress that does the same damage as two principal stresses, first > 0 and first ≥ second.

    Same signs:      α·σ₁ + (1 − α)·(1/√3)^χ · s_i
    Opposite signs:  2β·τ_max + (1 − β)·(√2/3)^χ · τ_oct,   χ being the Lode parameter
    """
    middle, lowest = max(second, 0), min(second, 0)
    lode = 2 * (middle - lowest) / (first - lowest) - 1
    von_mises = math.sqrt(first**2 - first * second + second**2)
    if second >= 0:
        return normal_weight * first + (1 - normal_weight) * math.pow(3, -(lode + 1) / 2) * von_mises
    return shear_weight * (first - second) + (1 - shear_weight) * math.pow(math.sqrt(2) / 3, lode + 1) * von_mises


@dataclass(frozen=True, eq=False, kw_only=True)
class TwoStage(GrowthLaw):
    """dl/dN = (1 + 1/q)·D·(4σ_Y/π)^(q−2) · (c·σ_eq)²·l, after N* = (π/4σ_Y)^q / ((1 + q)·D) cycles at rest.

    c is the mixed criterion at the tip, and σ_eq = σ_a / cos(πσ_m/2σ_B)^η the symmetric cycle of equal life.
    In a finite body σ_a²·l becomes K_a²/π.
    """

    title = "Two-stage model"
    damage_coefficient: float
    damage_exponent: float
    mean_stress_exponent: float
    biaxiality_factor: float
    yield_strength: float
    ultimate_strength: float

    @property
    def incubation_cycles(self) -> float:
        q = self.damage_exponent
        return math.pow(math.pi / (4 * self.yield_strength), q) / ((1 + q) * self.damage_coefficient)

    def rate(self, cycle: KCycle) -> Floats:
        q, zone_stress = self.damage_exponent, 4 * self.yield_strength / math.pi
        mean_over_ultimate = np.clip(cycle.max_stress * (1 + cycle.ratio) / 2 / self.ultimate_strength, -1, 1)
        equivalence = np.cos(np.pi / 2 * mean_over_ultimate) ** -self.mean_stress_exponent
        k_amplitude = np.where(cycle.k_max > 0, cycle.k_max - cycle.k_min, 0) / 2
        drive = (self.biaxiality_factor * equivalence * k_amplitude) ** 2 / math.pi * MM_PER_M
        return np.asarray((1 + 1 / q) * self.damage_coefficient * zone_stress ** (q - 2) * drive)

    def doubts(self, cycle: KCycle) -> Iterator[str]:
        if np.any(cycle.max_stress * np.maximum(1, -cycle.ratio) >= self.yield_strength):
            yield "the nominal stress reaches the yield strength, but the model is for an elastic sheet."
