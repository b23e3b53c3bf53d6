"""Which strain-life curve each segment takes: its own material's, at its worst temperature in the cycle."""

from functools import cache

import numpy as np

from striation.analysis.solving.plans.plan import Plan
from striation.case.case import Case
from striation.case.checks.methods import outside_lives
from striation.kinetics.layers import Layers
from striation.kinetics.path import CrackPath
from striation.materials.strain_life import LifeCurve, LifeTable

OVERSHOOT = 1.0  # °C by which a computed temperature may pass the data


def life_curves(case: Case, plan: Plan, path: CrackPath) -> Layers[LifeCurve]:
    """Return a regime's strain-life curves along the path, for the temperatures that each segment sees."""
    centres = np.array(path.lengths[: max(path.segment_count, 1)] + path.segment / 2, dtype=np.float64)
    temperatures = plan.temperatures(centres)
    low, high = temperatures.min(axis=0), temperatures.max(axis=0)
    if plan.varies_along(centres):  # rounding outward keeps the curves few
        low, high = np.floor(low + 1e-6), np.ceil(high - 1e-6)

    @cache
    def curve(layer: float, *ends: float) -> LifeCurve:
        material, key = case.layers.items[int(layer)], f"regime[{case.regimes.index(plan.regime) + 1}].load"
        assert material.strain_life is not None
        if isinstance(material.strain_life, LifeTable):
            known = np.clip(ends, *material.strain_life.temperatures[[0, -1]])
            if np.abs(known - ends).max() > OVERSHOOT and (error := outside_lives(case, material, key, *ends)):
                raise error
        return material.strain_life.curve(*ends, quadratic=case.model.life_interpolation == "quadratic")

    kinds = np.column_stack([case.layers.index(centres), low, high])
    firsts = np.flatnonzero(np.r_[True, np.diff(kinds, axis=0).any(axis=1)])
    return Layers(tuple(curve(*kind) for kind in kinds[firsts].tolist()), tuple(centres[firsts[1:]] - path.segment / 2))
