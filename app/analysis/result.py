"""The result of a run: the object that `result.json` holds."""

from typing import Literal

from pydantic import BaseModel, ConfigDict

Stop = Literal["final-length", "arrest", "collapse", "fracture"]


class _Record(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class Growth(_Record):
    """N(l): `cycles[i]` bring the crack to `length_mm[i]`."""

    length_mm: list[float]
    cycles: list[float]


class RegimeResult(_Record):
    name: str
    length_mm: list[float]
    """The crack lengths of the strain table."""
    x_mm: list[float]
    """Distances ahead of the tip."""
    strain_amplitude: list[list[float]]
    """Amplitudes of strain intensity as fractions, one row per crack length."""
    k_max_mpa_sqrt_m: list[float]
    """Elastic K at maximum stress for each crack length; empty for a regime given as a strain table."""


class Comparison(_Record):
    cycles: float | None


class Result(_Record):
    format: Literal[1] = 1
    version: str
    """Of Striation."""
    title: str
    cycles: float | None
    """Cycles of all regimes together until the stop; None if the crack arrests."""
    stop: Stop
    warnings: list[str]
    segment_mm: float
    growth: Growth
    regimes: list[RegimeResult]
    comparison: dict[str, Comparison] = {}
    """Lives by other laws, by the law's name."""
