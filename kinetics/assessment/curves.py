"""The failure assessment curves, Kr against Lr."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from striation.materials.elasticity import Floats

CurveName = Literal["bs7910", "api579"]


@dataclass(frozen=True)
class FailureCurve:
    name: CurveName
    young_modulus: float
    yield_stress: float
    flow_stress: float

    @property
    def cut_off(self) -> float:
        return self.flow_stress / self.yield_stress

    def kr(self, lr: Floats) -> Floats:
        """API 579's level 2, or BS 7910's option 1 for continuous yielding. Past the cut-off it is held."""
        lr = np.minimum(lr, self.cut_off)
        if self.name == "api579":
            return np.asarray(np.maximum((1 - 0.14 * lr**2) * (0.3 + 0.7 * np.exp(-0.65 * lr**6)), 1e-3))
        mu, elastic = min(0.001 * self.young_modulus / self.yield_stress, 0.6), np.minimum(lr, 1)
        hardening = max(0.3 * (1 - self.yield_stress / (2 * self.flow_stress - self.yield_stress)), 1e-3)
        up_to_yield = (0.3 + 0.7 * np.exp(-mu * elastic**6)) / np.sqrt(1 + elastic**2 / 2)
        return np.asarray(up_to_yield * np.maximum(lr, 1) ** ((hardening - 1) / (2 * hardening)))


def plasticity_allowance(secondary: Floats, lr: Floats) -> Floats:
    """BS 7910's simplified ρ, which is added to Kr. `secondary` is χ = K_secondary·Lr/K_primary."""
    chi = np.clip(secondary, 0, 5.2)
    return np.asarray((0.1 * chi**0.714 - 0.007 * chi**2 + 0.00003 * chi**5) * np.clip(4 * (1.05 - lr), 0, 1))
