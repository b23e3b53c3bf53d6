"""The keys of a case file."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from striation.case.keys import FORMAT, Format, Keys, Length, Positive, PositiveStress, StrainUnit, Temperature, bounded
from striation.case.units import finite_number
from striation.meshing.section import Section, StressState

MAX_LENGTHS = 100
MAX_REGIMES = 100

Ratio = Annotated[
    float,
    bounded(finite_number, lambda x: -1000 <= x < 1, "must be below 1 and at least −1000: it is min over max stress"),
]
Refinement = Annotated[
    int, bounded(finite_number, lambda x: 1 <= x <= 1000 and x == int(x), "must be a small whole number: 1, 2, 3, …")
]

_PLATES = {
    "edge-crack-plate": Section.edge_crack_plate,
    "double-edge-plate": Section.double_edge_plate,
    "centre-crack-plate": Section.centre_crack_plate,
}


class PlateKeys(Keys):
    type: Literal["edge-crack-plate", "double-edge-plate", "centre-crack-plate"]
    width: Length
    height: Length
    state: Literal["plane-strain", "plane-stress"]

    def section(self) -> Section:
        return _PLATES[self.type](self.width, self.height, StressState(self.state))


class CylinderKeys(Keys):
    type: Literal["solid-cylinder"]
    radius: Length
    height: Length

    def section(self) -> Section:
        return Section.solid_cylinder(self.radius, self.height)


class CrackKeys(Keys):
    initial: Length
    final: Length
    lengths: Annotated[list[Length], Field(min_length=1, max_length=MAX_LENGTHS)] | None = None

    @model_validator(mode="after")
    def _grows(self) -> Self:
        if self.final < self.initial + 1e-6:
            raise ValueError(f"final ({self.final:g} mm) must be greater than initial ({self.initial:g} mm)")
        return self


class StrainTableKeys(Keys):
    file: str
    unit: StrainUnit


class RegimeKeys(Keys):
    name: str | None = None
    max_stress: PositiveStress | None = None
    ratio: Ratio | None = None
    strain_table: StrainTableKeys | None = None
    temperature: Temperature = 20.0
    share: Positive = 1.0

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        self.one_form(("max_stress", "ratio"), ("strain_table",))
        return self


class ModelKeys(Keys):
    tip: Literal["converged", "published"] = "converged"
    segment: Length = 0.1
    refinement: Refinement = 1
    life_interpolation: Literal["linear", "quadratic"] = "linear"


class CaseKeys(Keys):
    format: Format = FORMAT
    title: str = ""
    geometry: Annotated[PlateKeys | CylinderKeys, Field(discriminator="type")] | None = None
    crack: CrackKeys
    material: dict[str, Any]
    regime: Annotated[list[RegimeKeys], Field(min_length=1, max_length=MAX_REGIMES)]
    model: ModelKeys = Field(default_factory=ModelKeys)
