"""The keys of a regime."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from striation.case.keys.loads import LoadKeys, Times
from striation.case.keys.logs import ColumnName, LogKeys, Scale
from striation.case.keys.table import FileKeys, Keys
from striation.case.keys.values import KUnit, Positive, PositiveStress, Ratio, StrainUnit, Temperature, unit_of
from striation.case.reading.units import STRESS


class StrainTableKeys(FileKeys):
    file: str
    unit: StrainUnit


class KTableKeys(FileKeys):
    file: str
    unit: KUnit


class HistoryKeys(FileKeys):
    file: str
    unit: Annotated[str, unit_of(STRESS)] | None = None
    column: ColumnName | None = None
    scale: Scale | None = None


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
    log: LogKeys | None = None
    history: HistoryKeys | None = None
    strain_table: StrainTableKeys | None = None
    k_table: KTableKeys | None = None
    temperature: Temperature = 20.0
    share: Positive = 1.0
    per_year: Positive | None = None
    once: bool = False

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        stress = ("max_stress", "ratio")
        company = {
            "k_table": (*stress, "strain_table"),
            "strain_table": (),
            "history": (),
            "load": (*stress, "log", "time", "initial_temperature", "periodic"),
        }
        if self.log and (not self.load or self.given(*stress, "time")):
            raise ValueError('a log needs loads with values like { column = "rpm" }, and no time or max_stress')
        if self.once and self.given("share", "per_year"):
            raise ValueError("a load that comes once has no share or per_year; remove that")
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
