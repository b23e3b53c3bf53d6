"""The keys of a material's growth laws."""

from typing import Annotated, Literal, Self, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from striation.case.keys.table import FileKeys, Keys
from striation.case.keys.values import KUnit, Positive, PositiveStress, Ratio, Temperature, as_list, between, unit_of
from striation.case.reading.units import GROWTH_RATE, LENGTH, STRESS_INTENSITY

Law = Literal[
    "nasgro", "rate-table", "newman", "walker", "two-slope", "paris", "asme-ferritic", "energy", "generic", "two-stage"
]
"""The growth laws as `model.method` names them, with the most trusted first."""
NEEDS = {"nasgro": ["toughness"], "energy": ["toughness"], "two_stage": ["yield_strength", "ultimate_strength"]}
"""The other keys of the material without which a law has no meaning."""

GENERIC_FACTORS = (0.01, 100.0)  # beyond them a unit is wrong

Exponent = Annotated[float, between(0.5, 15)]
Share = Annotated[float, between(0, 1)]
Threshold = Annotated[float, between(0, 100, STRESS_INTENSITY.parse, "MPa·√m")]


class RateKeys(Keys):
    rate_unit: Annotated[str, unit_of(GROWTH_RATE)]
    k_unit: KUnit
    temperature: Temperature | None = None
    threshold: Annotated[float, between(0, 1e5)] = 0.0
    measured_range: Annotated[list[Positive], Field(min_length=2, max_length=2)] | None = None

    @model_validator(mode="after")
    def _range_rises(self) -> Self:
        if self.measured_range and self.measured_range[0] > self.measured_range[1]:
            raise ValueError("measured_range is the lowest and then the highest ΔK of the tests; swap them")
        return self


class ParisKeys(RateKeys):
    coefficient: Positive
    exponent: Exponent


class OneRatioKeys(ParisKeys):
    measured_ratio: Annotated[float, between(-10, 0.99)] | None = None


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


class RateTableKeys(FileKeys, RateKeys):
    curve: Annotated[list[RateCurveKeys], Field(min_length=1)] | None = None
    ratio: Ratio | None = None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        self.one_form(("curve",), ("file",))
        if self.curve and self.ratio is not None:
            raise ValueError("ratio is that of a file with no column of R; each curve has its own, so remove it")
        return self


class StagesKeys(Keys):
    from_ratio: Ratio = 0.0
    coefficient: Annotated[list[Positive], BeforeValidator(as_list), Field(min_length=1, max_length=2)]
    exponent: Annotated[list[Exponent], BeforeValidator(as_list)]

    @model_validator(mode="after")
    def _in_pairs(self) -> Self:
        if len(self.coefficient) != len(self.exponent):
            raise ValueError("give one exponent for each coefficient")
        return self


class TwoSlopeKeys(RateKeys):
    curve: Annotated[list[StagesKeys], Field(min_length=1, max_length=20)]

    @model_validator(mode="after")
    def _distinct(self) -> Self:
        if len({curve.from_ratio for curve in self.curve}) < len(self.curve):
            raise ValueError("give each curve a from_ratio of its own")
        return self


class GenericKeys(Keys):
    factor: Annotated[float, between(*GENERIC_FACTORS)] = 1.0
    points: Annotated[int, Field(ge=0)] = 0
    threshold: Threshold | None = None


class AsmeFerriticKeys(Keys):
    factor: Annotated[float, between(*GENERIC_FACTORS)] = 1.0


class EnergyKeys(Keys):
    coefficient: Positive
    zone_stress: PositiveStress
    threshold: Threshold = 0.0


class TwoStageKeys(Keys):
    damage_coefficient: Positive
    damage_exponent: Annotated[float, between(2, 40)]
    mean_stress_exponent: Annotated[float, between(0, 15)]


Constants = TypeVar("Constants", bound=RateKeys)


def _distinct_temperatures(tables: list[Constants]) -> list[Constants]:
    if len({table.temperature for table in tables} - {None}) < len(tables) > 1:
        raise ValueError("give each of these tables a temperature of its own")
    return tables


ByTemperatures = Annotated[
    list[Constants],
    BeforeValidator(as_list),
    Field(min_length=1, max_length=12),
    AfterValidator(_distinct_temperatures),
]


class LawsKeys(Keys):
    """The part of a material's table that holds its laws."""

    paris: ByTemperatures[OneRatioKeys] | None = None
    walker: ByTemperatures[WalkerKeys] | None = None
    newman: ByTemperatures[NewmanKeys] | None = None
    nasgro: ByTemperatures[NasgroKeys] | None = None
    rate_table: ByTemperatures[RateTableKeys] | None = None
    two_slope: ByTemperatures[TwoSlopeKeys] | None = None
    asme_ferritic: AsmeFerriticKeys | None = None
    generic: GenericKeys | None = None
    energy: EnergyKeys | None = None
    two_stage: TwoStageKeys | None = None
