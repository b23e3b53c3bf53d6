"""Fitting a growth law to measured rates, as the table that a material takes."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Literal

from striation.analysis.calibration.result import Calibration, Fit, rate_points
from striation.analysis.validity.codes import Caveat, warning_fields
from striation.analysis.validity.fits import generic_warnings, residual_warnings, walker_warnings
from striation.case.case import Case
from striation.case.keys.growth_laws import GENERIC_FACTORS
from striation.errors import InputError
from striation.materials.elasticity import Floats
from striation.materials.growth.fitting import Rates, fit_factor, fit_walker
from striation.materials.growth.generic import generic_law
from striation.materials.growth.law import MM_PER_M

PLAUSIBLE_RATES = (1e-12, 1e-3)  # m per cycle


def fit_law(name: Literal["paris", "walker"], rates: Rates) -> Calibration:
    if (law := fit_walker(rates, with_ratio=name == "walker")) is None:
        raise InputError(
            f"a {name} fit needs rates at two or more ΔK" + ", and at two or more R from zero up" * (name == "walker")
        )
    slowest, fastest = rates.rate.min(), rates.rate.max()
    if not (PLAUSIBLE_RATES[0] < slowest and fastest < PLAUSIBLE_RATES[1] and 0.5 <= law.exponent <= 15):
        raise InputError(
            f"rates of {slowest:.2g} to {fastest:.2g} m per cycle, with exponent {law.exponent:.2g}, "
            f"are not fatigue; check their unit: they can be from {PLAUSIBLE_RATES[0]:g} to {PLAUSIBLE_RATES[1]:g}"
        )
    constants = {"coefficient": law.coefficient / MM_PER_M, "exponent": law.exponent}
    constants |= {"ratio_exponent": law.ratio_exponent} if name == "walker" else {}
    table: dict[str, Any] = {key: float(f"{value:.5g}") for key, value in constants.items()}
    tested = rates.cycle.tensile_range
    table |= {"rate_unit": "m/cycle", "k_unit": "MPa*sqrt(m)"}
    table["measured_range"] = [float(f"{end:.4g}") for end in (tested.min(), tested.max())]
    return _calibration(name, {name: table}, rates, rates.predicted_by(law), walker_warnings(law))


def fit_generic(case: Case, rates: Rates) -> Calibration:
    material = case.layers.at(case.path.initial)
    law = generic_law(material.elasticity.young_modulus)
    unscaled = rates.predicted_by(replace(law, threshold=0.0))
    factor = float(f"{fit_factor(rates, unscaled):.4g}")
    if not GENERIC_FACTORS[0] <= factor <= GENERIC_FACTORS[1]:
        raise InputError(
            f"the measured rates are {factor:.3g} times the generic curve's for {material.name}, but a metal's are "
            f"{GENERIC_FACTORS[0]:g} to {GENERIC_FACTORS[1]:g} times; "
            "check that they are in m per cycle, and ΔK in MPa·√m"
        )
    table = dict[str, Any](factor=factor, points=len(unscaled))
    if (lowest := law.effective_range(rates.cycle).min()) <= law.threshold:
        table["threshold"] = float(f"{lowest / 2:.3g}")
    caveats = generic_warnings(factor, "threshold" in table)
    return _calibration("generic", {"generic": table}, rates, factor * unscaled, caveats)


def compare_anchor(case: Case, rates: Rates) -> Calibration:
    """Under small-scale yielding the anchored rate is its law's."""
    return _calibration("none", {}, rates, rates.predicted_by(case.anchors.at(case.path.initial)[1]), [])


def _calibration(
    fit: Fit, material: dict[str, Any], rates: Rates, predicted: Floats, caveats: Iterable[Caveat]
) -> Calibration:
    warnings = warning_fields([*residual_warnings(rates, predicted), *caveats])
    return Calibration(fit=fit, material=material, points=rate_points(rates, predicted), **warnings)
