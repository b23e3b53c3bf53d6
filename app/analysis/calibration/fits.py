"""Fitting the segment length, or a growth law, to measured rates."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict

from striation.analysis.calibration.steady_growth import SteadyGrowth, steady_growth
from striation.analysis.solving.k_lengths import sample_k
from striation.analysis.solving.solutions import Solutions
from striation.analysis.solving.workers import Workers
from striation.analysis.validity.damage import LEAST_PLASTIC_SHARE
from striation.case.case import Case
from striation.case.checks.whole_case import check_case
from striation.case.keys.growth_laws import GENERIC_FACTORS
from striation.errors import InputError
from striation.kinetics.laws.fronts import ThroughCrack
from striation.kinetics.path import CrackPath
from striation.materials.elasticity import Floats
from striation.materials.growth.generic import generic_law
from striation.materials.growth.law import MM_PER_M, KCycle

Fit = Literal["segment", "paris", "walker", "generic", "none"]
SEGMENTS = np.geomspace(0.002, 1, 2001)
MOST_RATIOS = 8
MOST_POINTS = 5000
PLAUSIBLE_RATES = (1e-12, 1e-3)  # m per cycle
NOTABLE_RESIDUAL = 2
LEAST_USUAL_FACTOR = 1 / 3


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


@dataclass(frozen=True, eq=False)
class Rates:
    k_range: Floats
    """K_max − K_min"""
    ratio: Floats
    rate: Floats

    def __post_init__(self) -> None:
        if not 0 < len(self.rate) <= MOST_POINTS:
            raise InputError(f"there are {len(self.rate)} measured rates; give from 1 to {MOST_POINTS}")
        for k_range, ratio, rate in zip(self.k_range, self.ratio, self.rate, strict=True):
            if not (0 < k_range < np.inf and -10 <= ratio < 1 and 0 < rate < np.inf):
                raise InputError(
                    f"ΔK = {k_range:g}, R = {ratio:g}, rate {rate:g}: R must be −10 to under 1, the rest positive"
                )

    @property
    def cycle(self) -> KCycle:
        """At a long crack with no nominal stress."""
        k_max = self.k_range / (1 - self.ratio)
        return KCycle(k_max, self.ratio * k_max, np.array(1000.0), np.array(np.nan))

    def points(self, predicted: Floats, plastic_shares: Floats | None = None) -> list[RatePoint]:
        shares = [None] * len(predicted) if plastic_shares is None else plastic_shares.tolist()
        return [
            RatePoint(delta_k=k, ratio=r, measured=rate, predicted=ours, residual=ours / rate, plastic_share=share)
            for k, r, rate, ours, share in zip(self.k_range, self.ratio, self.rate, predicted, shares, strict=True)
        ]


def rates_of_record(case: Case, lengths: Floats, cycles: Floats, workers: Workers) -> Rates:
    """By the secant method of ASTM E647, with K from the case's geometry and its one regime."""
    (regime, *others), middles = case.regimes, (lengths[1:] + lengths[:-1]) / 2
    several = others or (regime.nominal and regime.nominal.counts.sum() > 1)
    if several or not (case.meshed or regime.k_table or isinstance(case.front, ThroughCrack)):
        raise case.origin.error("regime", "a record needs the specimen's geometry or K table, and its one steady cycle")
    if case.front and regime.nominal:
        unit_k = np.sqrt(np.pi * middles / MM_PER_M)
        k_max, k_min = regime.nominal.max_stress * unit_k, regime.nominal.min_stress * unit_k
    else:
        tested = replace(case, path=CrackPath(lengths[0], lengths[-1], case.path.segment), lengths=None)
        check_case(tested)
        solutions = Solutions(tested, workers)
        sample_k(tested, tested.path, solutions)
        table = solutions.k.table(regime)
        assert table is not None
        k_max, k_min = table.at(middles).k_max[0], table.at(middles).k_min[0]
    return Rates(k_max - k_min, (k_min / k_max).round(2), np.diff(lengths) / np.diff(cycles) / MM_PER_M)


def fit_segment(case: Case, rates: Rates, fixed: bool, workers: Workers) -> Calibration:
    """Least squares on the logarithm of the rate. With `fixed`, the case's own segment is only compared."""
    material, model = case.layers.at(case.path.initial), case.model
    curve = material.curve_near(case.regimes[0].temperature)
    if not (case.section and curve and material.strain_life and (model.method, model.tip) == ("damage", "converged")):
        raise case.origin.error(
            "", "a segment is calibrated on a meshed case of the damage method with the converged tip"
        )
    if case.tip_state == "3d":
        raise case.origin.error("geometry.state", "a segment is calibrated in plane strain or plane stress; choose one")
    if len(ratios := np.unique(rates.ratio)) > MOST_RATIOS:
        raise InputError(f"the points have {len(ratios)} stress ratios; round them to {MOST_RATIOS} or fewer")
    segments, curves = np.array([model.segment]) if fixed else SEGMENTS, dict[float, SteadyGrowth]()
    for ratio in ratios.tolist():
        own = rates.k_range[rates.ratio == ratio]
        curves[ratio] = steady_growth(
            case, ratio, own.min() / segments[-1] ** 0.5, own.max() / segments[0] ** 0.5, workers
        )
    rows = list(zip(rates.k_range.tolist(), rates.ratio.tolist(), strict=True))
    predicted = np.array([curves[ratio].rate(np.full(len(segments), k), segments) for k, ratio in rows]) / MM_PER_M
    best = 0 if fixed else _best_segment(predicted, rates)
    if np.isnan(predicted[:, best]).any():
        raise InputError("at some of these ΔK a segment lasts under one cycle; check their unit, or leave them out")
    segment = float(f"{segments[best]:.4g}")
    tips = np.array([curves[ratio].amplitudes(np.array([k]), segment)[0, 0] for k, ratio in rows])
    points = rates.points(predicted[:, best], np.maximum(curve.plastic_strain_at(tips) / tips, 0))
    warnings = _residual_warning(points)
    if any((point.plastic_share or 0) <= LEAST_PLASTIC_SHARE for point in points):
        warnings.append(
            "The first segment is nearly elastic at some of these ΔK. There the method's rate is far too steep in ΔK, "
            "so the fit holds only close to them."
        )
    if model.anchored:
        warnings.append("This case has an anchor, so its runs use no calibrated segment. See `--fit generic`.")
    table = {"segment": segment, "state": case.tip_state, "mean_stress": model.mean_stress, "closure": model.closure}
    found: dict[str, Any] = {} if fixed else {"calibration": table}
    return Calibration(
        fit="none" if fixed else "segment", segment_mm=segment, material=found, points=points, warnings=warnings
    )


def fit_law(law: Literal["paris", "walker"], rates: Rates) -> Calibration:
    """log rate = log C + n·log K_max + n·γ·log(1 − R), with γ = 1 for Paris and R no lower than zero."""
    log_peak, log_open = np.log(rates.k_range / (1 - rates.ratio)), np.log(1 - np.maximum(rates.ratio, 0))
    terms = np.column_stack(
        [np.ones(len(log_peak)), *([log_peak, log_open] if law == "walker" else [log_peak + log_open])]
    )
    if np.linalg.matrix_rank(terms, 1e-6) < terms.shape[1]:
        raise InputError(
            f"a {law} fit needs rates at two or more ΔK" + ", and at two or more R from zero up" * (law == "walker")
        )
    solution = np.linalg.lstsq(terms, np.log(rates.rate))[0]
    if not (
        PLAUSIBLE_RATES[0] < rates.rate.min() and rates.rate.max() < PLAUSIBLE_RATES[1] and 0.5 <= solution[1] <= 15
    ):
        raise InputError(
            f"rates of {rates.rate.min():.2g} to {rates.rate.max():.2g} m per cycle, with exponent {solution[1]:.2g}, "
            f"are not fatigue; check their unit: they can be from {PLAUSIBLE_RATES[0]:g} to {PLAUSIBLE_RATES[1]:g}"
        )
    constants = {"coefficient": np.exp(solution[0]), "exponent": solution[1]}
    points = rates.points(np.exp(terms @ solution))
    warnings = _residual_warning(points)
    if law == "walker":
        constants["ratio_exponent"] = solution[2] / solution[1]
        if not -1e-6 <= constants["ratio_exponent"] <= 1 + 1e-6:
            warnings.append(
                "ratio_exponent is outside 0 to 1, which no case accepts; these data do not follow Walker's law."
            )
    table = {key: float(f"{value:.5g}") for key, value in constants.items()}
    tested = rates.cycle.tensile_range
    units: dict[str, Any] = {"rate_unit": "m/cycle", "k_unit": "MPa*sqrt(m)"}
    units["measured_range"] = [float(f"{end:.4g}") for end in (tested.min(), tested.max())]
    return Calibration(fit=law, material={law: {**table, **units}}, points=points, warnings=warnings)


def fit_generic(case: Case, rates: Rates) -> Calibration:
    """One factor on the rate, by least squares on its logarithm."""
    material = case.layers.at(case.path.initial)
    law = generic_law(material.elasticity.young_modulus)
    unscaled = replace(law, threshold=0.0).rate(rates.cycle) / MM_PER_M
    factor = float(f"{np.exp(np.mean(np.log(rates.rate / unscaled))):.4g}")
    if not GENERIC_FACTORS[0] <= factor <= GENERIC_FACTORS[1]:
        raise InputError(
            f"the measured rates are {factor:.3g} times the generic curve's for {material.name}, but a metal's are "
            f"{GENERIC_FACTORS[0]:g} to {GENERIC_FACTORS[1]:g} times; "
            "check that they are in m per cycle, and ΔK in MPa·√m"
        )
    points, table = rates.points(factor * unscaled), dict[str, Any](factor=factor, points=len(unscaled))
    warnings = _residual_warning(points)
    if (lowest := law.effective_range(rates.cycle).min()) <= law.threshold:
        table["threshold"] = float(f"{lowest / 2:.3g}")
        warnings.append(
            "A crack grew below the generic threshold, so that is lowered to half of the lowest point's range."
        )
    if factor < LEAST_USUAL_FACTOR:
        warnings.append(
            f"The measured growth is {1 / factor:.2g} times slower than a usual metal's. If it is from near the "
            "threshold, this curve is too slow at a higher ΔK: take a point at about 1e-7 m per cycle."
        )
    return Calibration(fit="generic", material={"generic": table}, points=points, warnings=warnings)


def compare_anchor(case: Case, rates: Rates) -> Calibration:
    """Under small-scale yielding the anchored rate is its law's."""
    points = rates.points(case.anchors.at(case.path.initial)[1].rate(rates.cycle) / MM_PER_M)
    return Calibration(fit="none", material={}, points=points, warnings=_residual_warning(points))


def _best_segment(predicted: Floats, rates: Rates) -> int:
    """`predicted` is (point, segment). The best must lie where the mean error changes sign."""
    usable = np.flatnonzero(np.all(predicted > 0, axis=0))
    errors = np.log(predicted[:, usable] / rates.rate[:, None])
    if len(usable) and errors.mean(axis=0).min() <= 0.005 and errors.mean(axis=0).max() >= -0.005:
        return int(usable[np.argmin((errors**2).sum(axis=0))])
    middle = int(np.argsort(rates.k_range)[len(rates.rate) // 2])
    reached = predicted[middle][predicted[middle] > 0]
    reach = f"from {reached.min():.2g} to {reached.max():.2g} m per cycle" if len(reached) else "no rate at all"
    raise InputError(
        f"no segment from {SEGMENTS[0]:g} to {SEGMENTS[-1]:g} mm fits: at ΔK = {rates.k_range[middle]:g} MPa·√m and "
        f"R = {rates.ratio[middle]:g} they give {reach}, against {rates.rate[middle]:.2g} measured. "
        'Check the units; or use `--fit generic` with model.anchor = "generic", which needs no segment'
    )


def _residual_warning(points: list[RatePoint]) -> list[str]:
    far = sum(not 1 / NOTABLE_RESIDUAL <= point.residual <= NOTABLE_RESIDUAL for point in points)
    return [f"{far} of {len(points)} points are missed by more than {NOTABLE_RESIDUAL} times."] if far else []
