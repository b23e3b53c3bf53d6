"""What a calibration reports."""

from typing import Literal

from pydantic import BaseModel, ConfigDict

from striation.analysis.result import Severity
from striation.materials.elasticity import Floats
from striation.materials.growth.fitting import Rates

Fit = Literal["segment", "paris", "walker", "generic", "none"]


class RatePoint(BaseModel):
    """Rates are in m per cycle."""

    model_config = ConfigDict(frozen=True)

    delta_k: float
    ratio: float
    measured: float
    predicted: float
    residual: float
    """Predicted over measured."""
    plastic_share: float | None = None
    """Of the first segment's amplitude."""


class Calibration(BaseModel):
    model_config = ConfigDict(frozen=True)

    format: Literal[1] = 1
    fit: Fit
    segment_mm: float | None = None
    material: dict[str, dict[str, bool | int | float | str | list[float]]]
    """The table to add to the material."""
    points: list[RatePoint]
    warnings: list[str]
    warning_codes: list[str] = []
    warning_severities: list[Severity] = []


def rate_points(rates: Rates, predicted: Floats, plastic_shares: Floats | None = None) -> list[RatePoint]:
    shares = [None] * len(predicted) if plastic_shares is None else plastic_shares.tolist()
    return [
        RatePoint(delta_k=k, ratio=r, measured=rate, predicted=ours, residual=ours / rate, plastic_share=share)
        for k, r, rate, ours, share in zip(rates.k_range, rates.ratio, rates.rate, predicted, shares, strict=True)
    ]
