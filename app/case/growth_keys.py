"""The keys of a material's growth laws."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from striation.case.keys import Keys, KUnit, Positive, PositiveStress, Ratio, between, unit_of
from striation.case.units import GROWTH_RATE, LENGTH, STRESS_INTENSITY

Share = Annotated[float, between(0, 1)]
Threshold = Annotated[float, between(0, 100, STRESS_INTENSITY.parse, "MPa·√m")]


class RateKeys(Keys):
    rate_unit: Annotated[str, unit_of(GROWTH_RATE)]
    k_unit: KUnit
    threshold: Annotated[float, between(0, 1e5)] = 0.0


class ParisKeys(RateKeys):
    coefficient: Positive
    exponent: Annotated[float, between(0.5, 15)]


class WalkerKeys(ParisKeys):
    ratio_exponent: Share


class NewmanKeys(ParisKeys):
    constraint: Annotated[float, between(1, 3)]
    stress_over_flow: Annotated[float, between(0.01, 0.99)] | None = None


class NasgroKeys(NewmanKeys):
    threshold_exponent: Annotated[float, between(0, 5)]
    toughness_exponent: Annotated[float, between(0, 5)]
    threshold_spread: Annotated[float, between(-5, 5)] = 0.0
    intrinsic_length: Annotated[float, between(0, 10, LENGTH.parse, "mm")] = 0.0


class RateCurveKeys(Keys):
    ratio: Ratio
    delta_k: list[Positive]
    rate: list[Positive]


class RateTableKeys(RateKeys):
    curve: Annotated[list[RateCurveKeys], Field(min_length=1)] | None = None
    file: str | None = None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        self.one_form(("curve",), ("file",))
        return self


class EnergyKeys(Keys):
    coefficient: Positive
    zone_stress: PositiveStress
    threshold: Threshold = 0.0


class TwoStageKeys(Keys):
    damage_coefficient: Positive
    damage_exponent: Annotated[float, between(2, 40)]
    mean_stress_exponent: Annotated[float, between(0, 15)]
