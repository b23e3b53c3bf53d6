"""The keys of a case file."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from striation.case.keys import (
    FORMAT,
    Format,
    Keys,
    KUnit,
    Length,
    Position,
    Positive,
    PositiveStress,
    Ratio,
    StrainUnit,
    Temperature,
    between,
    bounded,
)
from striation.case.units import LENGTH, finite_number
from striation.meshing.section import Section, StressState

MAX_LENGTHS = 100
MAX_REGIMES = 100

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


class SheetKeys(Keys):
    type: Literal["infinite-sheet"]


class SurfaceCrackKeys(Keys):
    type: Literal["surface-crack-plate"]
    thickness: Length
    width: Length | None = None


class EmbeddedCrackKeys(Keys):
    type: Literal["embedded-crack-plate"]
    thickness: Length


SectionKeys = PlateKeys | CylinderKeys
FrontKeys = SheetKeys | SurfaceCrackKeys | EmbeddedCrackKeys


class RegionKeys(Keys):
    material: dict[str, Any]
    x_min: Position = -math.inf
    x_max: Position = math.inf

    @model_validator(mode="after")
    def _has_extent(self) -> Self:
        if not self.given("x_min", "x_max") or self.x_min >= self.x_max:
            raise ValueError("give x_min, x_max or both, with x_min the lower")
        return self


class CrackKeys(Keys):
    initial: Length
    final: Length
    half_length: Length | None = None
    shape_exponent: Annotated[float, between(2, 6)] = 2.0
    lengths: Annotated[list[Length], Field(min_length=1, max_length=MAX_LENGTHS)] | None = None

    @model_validator(mode="after")
    def _grows(self) -> Self:
        if self.final < self.initial + 1e-6:
            raise ValueError(f"final ({self.final:g} mm) must be greater than initial ({self.initial:g} mm)")
        return self


class StrainTableKeys(Keys):
    file: str
    unit: StrainUnit


class KTableKeys(Keys):
    file: str
    unit: KUnit


class RegimeKeys(Keys):
    name: str | None = None
    max_stress: PositiveStress | None = None
    ratio: Ratio | None = None
    strain_table: StrainTableKeys | None = None
    k_table: KTableKeys | None = None
    temperature: Temperature = 20.0
    share: Positive = 1.0

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if self.k_table:
            return self
        if self.strain_table and (extra := self.given("max_stress", "ratio")):
            raise ValueError(f"{extra[0]} is not used with a strain_table; remove one of them")
        self.one_form(("max_stress", "ratio"), ("strain_table",), ("k_table",))
        return self


Method = Literal["damage", "neuber", "paris", "walker", "newman", "nasgro", "rate-table", "energy", "two-stage"]


class ModelKeys(Keys):
    method: Method = "damage"
    tip: Literal["converged", "published"] = "converged"
    segment: Length = 0.1
    refinement: Refinement = 1
    life_interpolation: Literal["linear", "quadratic"] = "linear"
    transition: Annotated[float, between(0, 1e6, LENGTH.parse, "mm")] = 0.0
    tip_stress_ratio: Annotated[float, between(-1, 1)] = 1.0
    normal_weight: Annotated[float, between(0, 1)] = 1.0
    shear_weight: Annotated[float, between(0, 1)] = 1.0

    @property
    def steps_damage(self) -> bool:
        """Otherwise the method is a growth law in K."""
        return self.method in ("damage", "neuber")


class CaseKeys(Keys):
    format: Format = FORMAT
    title: str = ""
    geometry: Annotated[SectionKeys | FrontKeys, Field(discriminator="type")] | None = None
    crack: CrackKeys
    material: dict[str, Any]
    region: Annotated[list[RegionKeys], Field(max_length=20)] = Field(default_factory=list)
    regime: Annotated[list[RegimeKeys], Field(min_length=1, max_length=MAX_REGIMES)]
    model: ModelKeys = Field(default_factory=ModelKeys)
