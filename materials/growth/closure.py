"""Plasticity-induced crack closure: the load at which a crack with a plastic wake opens."""

from dataclasses import dataclass

import numpy as np

from striation.materials.elasticity import Floats

USUAL_STRESS_OVER_FLOW = 0.3  # for closure, where a load has no nominal stress
LOWEST_CLOSURE_RATIO = -3.0


@dataclass(frozen=True)
class Closure:
    """Newman's opening function."""

    constraint: float
    flow_stress: float | None
    stress_over_flow: float | None = None
    """σ_max over the flow stress. If given, it is used in place of the value that follows from the load."""

    def opening_ratio(self, ratio: Floats, max_stress: Floats) -> Floats:
        """Return K_open / K_max."""
        alpha, load = self.constraint, self._load_level(max_stress)
        a0 = (0.825 - 0.34 * alpha + 0.05 * alpha**2) * np.cos(np.pi / 2 * load) ** (1 / alpha)
        a1 = (0.415 - 0.071 * alpha) * load
        a3 = 2 * a0 + a1 - 1
        a2 = 1 - a0 - a1 - a3
        above_zero = np.maximum(ratio, 0)
        opening = a0 + a1 * np.maximum(ratio, LOWEST_CLOSURE_RATIO) + a2 * above_zero**2 + a3 * above_zero**3
        return np.asarray(np.maximum(opening, ratio))

    def _load_level(self, max_stress: Floats) -> Floats:
        if self.stress_over_flow is not None or self.flow_stress is None:
            return np.array(self.stress_over_flow or USUAL_STRESS_OVER_FLOW)
        return np.asarray(np.clip(np.nan_to_num(max_stress / self.flow_stress, nan=USUAL_STRESS_OVER_FLOW), 0, 1))
