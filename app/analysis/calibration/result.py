"""What a calibration reports."""

import math
from typing import Any, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict

from striation.analysis.result import Severity
from striation.kinetics.laws.specimens import Records
from striation.kinetics.laws.table_rates import Rate
from striation.materials.elasticity import Floats
from striation.materials.growth.fitting import Rates, relative_scatter

Fit = Literal["segment", "paris", "walker", "generic", "none"]


class RatePoint(BaseModel):
    """One measured growth rate beside the predicted one, both in m per cycle."""

    model_config = ConfigDict(frozen=True)

    delta_k: float
    ratio: float
    measured: float
    predicted: float
    residual: float
    """The predicted rate over the measured one."""
    plastic_share: float | None = None
    """The plastic share of the strain amplitude in the segment next to the tip."""


class SpecimenLife(BaseModel):
    """A specimen's measured and predicted life, between the first and the last reading that the fit used."""

    model_config = ConfigDict(frozen=True)

    name: str
    first_length_mm: float
    last_length_mm: float
    measured_cycles: float
    predicted_cycles: float | None
    """None if the crack would stop."""


class Calibration(BaseModel):
    model_config = ConfigDict(frozen=True)

    format: Literal[1] = 1
    fit: Fit
    segment_mm: float | None = None
    material: dict[str, dict[str, bool | int | float | str | list[float]]]
    """The table to add to the material."""
    points: list[RatePoint]
    specimens: list[SpecimenLife] = []
    rate_scatter: float | None = None
    """The scatter between specimens: the standard deviation of the rate over its mean."""
    scatter: dict[str, dict[str, float]] = {}
    """The `[scatter]` table that gives a growth law the same scatter."""
    files: list[str] = []
    """Sentences that say how the table of measurements was read."""
    warnings: list[str]
    warning_codes: list[str] = []
    warning_severities: list[Severity] = []
    warning_life_factors: list[float | None] = []


def rate_points(rates: Rates, predicted: Floats, plastic_shares: Floats | None = None) -> list[RatePoint]:
    """Pair each measured rate with its prediction."""
    shares = [None] * len(predicted) if plastic_shares is None else plastic_shares.tolist()
    return [
        RatePoint(delta_k=k, ratio=r, measured=rate, predicted=fitted, residual=fitted / rate, plastic_share=share)
        for k, r, rate, fitted, share in zip(rates.k_range, rates.ratio, rates.rate, predicted, shares, strict=True)
    ]


def record_fields(records: Records | None, rate: Rate, is_law: bool = True) -> dict[str, Any]:
    """Return the fields of a `Calibration` that come from records: each specimen's life, and their scatter."""
    if records is None:
        return {}
    speeds = records.speeds(rate)
    lives = [
        SpecimenLife(
            name=specimen.name,
            first_length_mm=specimen.lengths[0],
            last_length_mm=specimen.lengths[-1],
            measured_cycles=specimen.life,
            predicted_cycles=speed * specimen.life if math.isfinite(speed) else None,
        )
        for specimen, speed in zip(records.specimens, speeds.tolist(), strict=True)
    ]
    if len(lives) < 2 or not np.isfinite(speeds).all():
        return {"specimens": lives}
    std = float(f"{records.strength_scatter(rate):.3g}") if is_law else 0
    scatter = {"strength": {"std": std}} if std >= 1e-6 else {}
    return {"specimens": lives, "rate_scatter": relative_scatter(speeds), "scatter": scatter}
