"""Whether a case has what judging each instant needs."""

import math

from striation.case.case import Case
from striation.case.checks.methods import key_of


def check_limits(case: Case) -> None:
    origin = case.origin
    if case.assessment and case.tabulated:
        raise origin.error("assessment", "needs loads in every regime, to find Lr; give them, or remove it")
    for material in case.materials if case.assessment else ():
        if not material.flow_stress:
            raise origin.error(key_of(case, material), "the assessment needs its yield_strength; add that")
    for material in case.layers.items:
        if case.assessment and math.isinf(material.toughness):
            raise origin.error(key_of(case, material), "the assessment needs its toughness; add that")
        for regime in case.regimes if (curve := material.toughness_curve) else ():
            assert curve is not None
            (coldest, hottest), (first, *_, last) = regime.temperature_bounds, curve.temperatures
            if coldest < first - 1e-9 or hottest > last + 1e-9:
                raise origin.error(
                    f"{key_of(case, material)}.toughness",
                    f'covers {first:g} to {last:g} °C, but regime "{regime.name}" reaches from {coldest:g} to '
                    f"{hottest:g} °C; extend the table",
                )
