"""The kinds of value that keys share, each with its bounds."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from striation.case.reading.units import LENGTH, STRESS, STRESS_INTENSITY, TEMPERATURE, Dimension, finite_number

FORMAT = 1
"""That of a file which states none."""
FORMATS = (1, 2)


def bounded(parse: Callable[[object], float], accept: Callable[[float], bool], rule: str) -> BeforeValidator:
    def check(value: object) -> float:
        number = parse(value)
        if not accept(number):
            raise ValueError(f"is {value!r}, but {rule}")
        return number

    return BeforeValidator(check)


def between(low: float, high: float, parse: Callable[[object], float] = finite_number, unit: str = "") -> Any:
    return bounded(parse, lambda x: low <= x <= high, f"must be from {low:g} to {high:g} {unit}".rstrip())


def as_list(value: object) -> object:
    """Where a list is expected, a single value stands for a list of one."""
    return value if isinstance(value, list | tuple) else [value]


def unit_of(dimension: Dimension) -> AfterValidator:
    def check(unit: str) -> str:
        dimension.convert(1.0, unit)
        return unit

    return AfterValidator(check)


def _known_format(value: object) -> object:
    if value not in FORMATS or isinstance(value, bool):
        raise ValueError(f"is {value!r}, but this version reads formats 1 and 2; correct it or upgrade Striation")
    return value


Number = Annotated[float, BeforeValidator(finite_number)]
Positive = Annotated[float, bounded(finite_number, lambda x: 0 < x < 1e30, "must be positive and below 1e30")]
Length = Annotated[float, bounded(LENGTH.parse, lambda x: 1e-6 <= x <= 1e6, "must be positive, from 1e-6 to 1e6 mm")]
Stress = Annotated[float, BeforeValidator(STRESS.parse)]
PositiveStress = Annotated[
    float, bounded(STRESS.parse, lambda x: 1e-3 <= x <= 1e5, "must be positive, from 0.001 to 100 000 MPa")
]
Temperature = Annotated[float, bounded(TEMPERATURE.parse, lambda x: x > -273.15, "must be above −273.15 °C")]
Position = Annotated[float, between(-1e6, 1e6, LENGTH.parse, "mm")]
Ratio = Annotated[
    float,
    bounded(finite_number, lambda x: -1000 <= x < 1, "must be below 1 and at least −1000: it is min over max stress"),
]
Point = Annotated[list[Position], Field(min_length=2, max_length=2)]
Toughness = Annotated[float, between(0.1, 1000, STRESS_INTENSITY.parse, "MPa·√m")]
KUnit = Annotated[str, unit_of(STRESS_INTENSITY)]
MeanStress = Literal["none", "swt", "morrow"]
StrainUnit = Literal["%", "fraction"]
Format = Annotated[int, BeforeValidator(_known_format)]
