"""Quantities as users write them: a bare number in the default unit, or a string with its own."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_QUANTITY = re.compile(rf"\s*({NUMBER})\s*([^\d\s.,].*?)\s*")
# Unit names with small powers only: pint would evaluate any arithmetic that it is given.
_UNIT = re.compile(r"(?:°?[^\W\d]+(?:(?:\^|\*\*)-?\d)?[ */·]*){1,4}+")
_ROOT_UNIT = re.compile(r"(?i)([kMG]?Pa|[kp]si|МПа)(?:(?:√|sqrt)(\w+)|(\w+?)\^?(?:0[.,]5|1/2))")
# Spellings that pint lacks or reads as something else, such as C for coulomb.
_SPELLINGS = {
    **{name.lower(): name for name in ("Pa", "kPa", "MPa", "GPa", "psi", "ksi", "mm", "cm", "m", "K")},
    **{"c": "degC", "°c": "degC", "degc": "degC", "f": "degF", "°f": "degF", "degf": "degF"},
    **{"мм": "mm", "см": "cm", "м": "m", "мпа": "MPa", "гпа": "GPa", "°с": "degC"},
    **{f"{force}/мм{two}": f"{name}/mm^2" for force, name in (("н", "N"), ("кгс", "kgf")) for two in "2²"},
}
# These spare most runs pint's slow start.
_COMMON = {("m", "mm"): 1e3, ("cm", "mm"): 10.0, ("GPa", "MPa"): 1e3, ("min", "s"): 60.0, ("h", "s"): 3600.0}
STRAIN_UNITS = {"%": 0.01, "fraction": 1.0}


@dataclass(frozen=True)
class Dimension:
    name: str
    unit: str
    example: str

    def convert(self, value: Any, unit: str) -> Any:
        """A number or an array in `unit`, in this dimension's default unit."""
        unit = re.sub(r"(?<=[mn])[2²]$", "^2", _SPELLINGS.get(unit.lower(), unit))
        if unit == self.unit:
            return value
        if factor := _COMMON.get((unit, self.unit)):
            return value * factor
        problem = self._not_a_unit(unit)
        if len(unit) > 40 or not _UNIT.fullmatch(unit) or "delta" in unit:
            raise problem
        try:
            return _registry().Quantity(value, unit).to(self.unit).magnitude
        except Exception:  # pint's parser also lets through errors that are not its own
            raise problem from None

    def _not_a_unit(self, unit: str) -> ValueError:
        return ValueError(f'"{unit}" is not a unit of {self.name}; write for example "{self.example}"')

    def parse(self, value: object) -> float:
        if isinstance(value, str):
            match = _QUANTITY.fullmatch(value.replace("−", "-"))
            if not match:
                raise ValueError(
                    f'"{value}" is not a {self.name}; write a bare number, or a number with a decimal point '
                    f'and a unit such as "{self.example}"'
                )
            # Rounding keeps "1.1 cm" equal to 11.
            value = float(f"{self.convert(float(match[1]), match[2]):.13g}")
        return finite_number(value)


class _StressIntensity(Dimension):
    def convert(self, value: Any, unit: str) -> Any:
        plain = re.sub(r"[\s*·_(){}]", "", unit)
        if plain in ("N/mm^1.5", "N/mm^3/2"):
            plain = "MPa√mm"
        if match := _ROOT_UNIT.fullmatch(plain):
            with suppress(ValueError):
                return STRESS.convert(value, match[1]) * math.sqrt(LENGTH.convert(1.0, match[2] or match[3]) / 1000)
        raise self._not_a_unit(unit)


class _GrowthRate(Dimension):
    def convert(self, value: Any, unit: str) -> Any:
        try:
            return LENGTH.convert(value, re.sub(r"(?i)\s*(/|[ _]per[ _])\s*(cycle|цикл)$", "", unit))
        except ValueError:
            raise self._not_a_unit(unit) from None


class _Speed(Dimension):
    def convert(self, value: Any, unit: str) -> Any:
        """pint takes Hz for radians per second."""
        factors = {"rpm": 1.0, "1/min": 1.0, "об/хв": 1.0, "hz": 60.0, "1/s": 60.0, "rad/s": 30 / math.pi}
        if unit.lower() not in factors:
            raise self._not_a_unit(unit)
        return value * factors[unit.lower()]


SPEED = _Speed("speed", "rpm", "3000 rpm")
TIME = Dimension("time", "s", "2 h")
FORCE = Dimension("force", "N", "10 kN")
STRESS_INTENSITY = _StressIntensity("stress intensity", "MPa*sqrt(m)", "MPa*sqrt(m)")
GROWTH_RATE = _GrowthRate("growth rate", "mm/cycle", "m/cycle")
LENGTH = Dimension("length", "mm", "6 cm")
STRESS = Dimension("stress", "MPa", "200 GPa")
TEMPERATURE = Dimension("temperature", "degC", "535 °C")


def finite_number(value: Any) -> float:
    try:
        if not isinstance(value, str | bool) and math.isfinite(value):
            return float(value)
    except TypeError:
        pass
    except OverflowError:
        raise ValueError("the number is too large") from None
    raise ValueError(f"{value!r} is not a finite number; write one without quotes")


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
