"""The keys of loads. A load's value is one number, a list through the cycle, or a column of the regime's log."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, Literal, Self, TypeVar

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, model_validator

from striation.case.keys.geometry import Names
from striation.case.keys.logs import ChannelKeys
from striation.case.keys.table import BRANCH, FileKeys, Keys
from striation.case.keys.values import (
    Position,
    Temperature,
    as_list,
    between,
)
from striation.case.reading.units import FORCE, SPEED, STRESS, TIME

MAX_INSTANTS = 200

Value = TypeVar("Value")
Values = Annotated[list[Value], BeforeValidator(as_list), Field(min_length=1, max_length=MAX_INSTANTS)]
TimeHistory = Annotated[
    Annotated[Values[Value], Tag(BRANCH + "values")] | Annotated[ChannelKeys, Tag(BRANCH + "column")],
    Discriminator(lambda value: BRANCH + ("column" if isinstance(value, Mapping | ChannelKeys) else "values")),
]
AnyStress = Annotated[float, between(-1e5, 1e5, STRESS.parse, "MPa")]


def _rising(times: list[float]) -> list[float]:
    if any(second <= first for first, second in pairwise(times)):
        raise ValueError("must rise; give a sudden change a second or so")
    return times


Times = Annotated[Values[Annotated[float, between(0, 1e9, TIME.parse, "s")]], AfterValidator(_rising)]


class PathKeys(Keys):
    time: Times | None = None


class StressKeys(PathKeys):
    type: Literal["tension", "bending"]
    stress: TimeHistory[AnyStress]
    edges: Names | None = None


class PressureKeys(PathKeys):
    type: Literal["pressure"]
    pressure: TimeHistory[AnyStress]
    edges: Names


class ForceKeys(PathKeys):
    type: Literal["force"]
    force: TimeHistory[Annotated[float, between(-1e12, 1e12, FORCE.parse, "N")]]
    edges: Names | None = None


class DisplacementKeys(PathKeys):
    type: Literal["displacement"]
    displacement: TimeHistory[Position]
    edges: Names | None = None


class RotationKeys(PathKeys):
    type: Literal["rotation"]
    speed: TimeHistory[Annotated[float, between(0, 1e6, SPEED.parse, "rpm")]]


class ResidualKeys(FileKeys):
    type: Literal["residual"]
    x: list[Position] | None = None
    stress: list[AnyStress] | None = None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        self.one_form(("x", "stress"), ("file",))
        if not self.file and not len(self.x or []) == len(set(self.x or [])) == len(self.stress or []) > 1:
            raise ValueError("give two or more different x, and one stress for each")
        return self


class ConvectionKeys(PathKeys):
    type: Literal["convection"]
    temperature: TimeHistory[Temperature]
    film_coefficient: TimeHistory[Annotated[float, between(0.1, 1e7, unit="W/(m²·K)")]]
    edges: Names


class TemperatureKeys(PathKeys):
    type: Literal["temperature"]
    temperature: TimeHistory[Temperature]
    edges: Names | None = None


class TemperatureTableKeys(FileKeys):
    type: Literal["temperature-table"]
    file: str


LoadKeys = (
    StressKeys
    | PressureKeys
    | ForceKeys
    | DisplacementKeys
    | RotationKeys
    | ResidualKeys
    | ConvectionKeys
    | TemperatureKeys
    | TemperatureTableKeys
)
