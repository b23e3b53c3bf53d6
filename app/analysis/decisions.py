"""What follows from N(l) for inspection."""

import numpy as np

from striation.analysis.result import Decisions, Growth, LifeLeft
from striation.case.case import Case
from striation.case.risk_keys import InspectionKeys


def cycles_left(growth: Growth, length: float) -> float:
    return float(growth.cycles[-1] - np.interp(length, growth.length_mm, growth.cycles))


def decide(case: Case, keys: InspectionKeys, growth: Growth) -> tuple[Decisions, list[str]]:
    def left(length: float, safety_factor: float) -> LifeLeft:
        cycles = cycles_left(growth, length) / safety_factor
        return LifeLeft(
            length_mm=length, cycles=cycles, years=cycles / case.cycles_per_year if case.cycles_per_year else None
        )

    flaw, warnings = None, []
    if case.required_cycles:
        spare = growth.cycles[-1] - keys.safety_factor * case.required_cycles
        if spare >= 0:
            flaw = float(np.interp(spare, growth.cycles, growth.length_mm))
        else:
            warnings.append("Not even the initial crack lasts the required life with its safety factor.")
    decisions = Decisions(
        safety_factor=keys.safety_factor,
        life_left=[left(length, 1) for length in keys.measured_length],
        required_cycles=case.required_cycles,
        largest_flaw_mm=flaw,
        interval=left(keys.detectable_length, keys.safety_factor) if keys.detectable_length else None,
    )
    return decisions, warnings
