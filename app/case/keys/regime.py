"""The keys of a regime."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from striation.case.keys.loads import LoadKeys, Times
from striation.case.keys.table import FileKeys, Keys
from striation.case.keys.values import KUnit, Positive, PositiveStress, Ratio, StrainUnit, Temperature, bounded, unit_of
from striation.case.reading.units import STRESS, finite_number


def _heading_or_number(value: object) -> object:
    if not (value and isinstance(value, str)) and not (type(value) is int and value > 0):
        raise ValueError(f"is {value!r}, but must be a heading in quotes, or a whole number from 1")
    return value


class StrainTableKeys(FileKeys):
    file: str
    unit: StrainUnit


class KTableKeys(FileKeys):
    file: str
    unit: KUnit


class HistoryKeys(FileKeys):
    file: str
    unit: Annotated[str, unit_of(STRESS)] | None = None
    column: Annotated[str | int, BeforeValidator(_heading_or_number)] | None = None
    scale: (
        Annotated[float, bounded(finite_number, lambda x: 0 < abs(x) < 1e30, "must be a factor other than 0")] | None
    ) = None


class RegimeKeys(Keys):
    name: str | None = None
    max_stress: PositiveStress | None = None
    ratio: Ratio | None = None
    load: (
        Annotated[list[Annotated[LoadKeys, Field(discriminator="type")]], Field(min_length=1, max_length=30)] | None
    ) = None
    time: Times | None = None
    initial_temperature: Temperature | None = None
    periodic: bool | None = None
    history: HistoryKeys | None = None
    strain_table: StrainTableKeys | None = None
    k_table: KTableKeys | None = None
    temperature: Temperature = 20.0
    share: Positive = 1.0
    per_year: Positive | None = None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        stress = ("max_stress", "ratio")
        company = {
            "k_table": (*stress, "strain_table"),
            "strain_table": (),
            "history": (),
            "load": (*stress, "time", "initial_temperature", "periodic"),
        }
        form = next(iter(self.given(*company)), "max_stress")
        for key in self.given(*stress, *company, "time", "initial_temperature", "periodic"):
            if key not in (form, *company.get(form, stress)):
                raise ValueError(f"{key} is not used with a {form}; remove one of them")
        if form == "max_stress" or (form == "load" and self.given(*stress)):
            self.one_form(stress, *((key,) for key in company if key != form))
        if self.periodic and self.initial_temperature is not None:
            raise ValueError("a periodic cycle finds its own first temperatures; remove initial_temperature")
        if len(self.given("share", "per_year")) == 2:
            raise ValueError("give share or per_year, not both")
        return self
