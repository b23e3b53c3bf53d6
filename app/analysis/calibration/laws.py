"""Fitting a growth law to measured crack growth. The result is a table to add to the material.

A fit to records of length against cycles reproduces their life, or the geometric mean of several lives.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from striation.analysis.calibration.measured import Measured
from striation.analysis.calibration.result import Calibration, Fit, rate_points, record_fields
from striation.analysis.validity.codes import Caveat, warning_fields
from striation.analysis.validity.fits import generic_warnings, misfit_warnings, power_law_warnings, residual_warnings
from striation.case.case import Case
from striation.case.keys.growth_laws import GENERIC_FACTORS
from striation.errors import InputError
from striation.materials.growth.fitting import fit_walker, geometric_mean
from striation.materials.growth.generic import generic_law
from striation.materials.growth.law import MM_PER_M, GrowthLaw, KCycle
from striation.materials.growth.power_laws import Paris, Walker

PLAUSIBLE_RATES = (1e-12, 1e-3)  # m per cycle


def fit_law(name: Literal["paris", "walker"], measured: Measured) -> Calibration:
    """Fit Paris' or Walker's law, and refuse constants so implausible that a unit must be wrong."""
    rates, records, caveats = measured.rates, measured.records, list[Caveat]()
    law: Paris | None = fit_walker(rates, with_ratio=name == "walker")
    if records and name == "paris" and max(len(np.unique(specimen.lengths)) for specimen in records.specimens) > 2:
        law = records.paris()
    if law is None:
        raise InputError(
            f"a {name} fit needs rates at two or more ΔK" + ", and at two or more R from zero up" * (name == "walker")
        )
    slowest, fastest = rates.rate.min(), rates.rate.max()
    if not (PLAUSIBLE_RATES[0] <= slowest and fastest < PLAUSIBLE_RATES[1] and 0.5 <= law.exponent <= 15):
        raise InputError(
            f"rates of {slowest:.2g} to {fastest:.2g} m per cycle, with exponent {law.exponent:.2g}, "
            f"are not fatigue; check their unit: they can be from {PLAUSIBLE_RATES[0]:g} to {PLAUSIBLE_RATES[1]:g}. "
            "An exponent outside 0.5 to 15 may also come from too narrow a range of ΔK"
        )
    if records:
        factor = geometric_mean(records.speeds(law.rate))
        law, caveats = replace(law, coefficient=factor * law.coefficient), list(misfit_warnings(factor, records, law))
    constants = {"coefficient": law.coefficient / MM_PER_M, "exponent": law.exponent}
    constants |= {"ratio_exponent": law.ratio_exponent} if name == "walker" and isinstance(law, Walker) else {}
    table: dict[str, Any] = {key: float(f"{value:.5g}") for key, value in constants.items()}
    tested = _tested_cycles(measured).tensile_range
    table |= {"rate_unit": "m/cycle", "k_unit": "MPa*sqrt(m)"}
    table["measured_range"] = [float(f"{end:.4g}") for end in (tested.min(), tested.max())]
    if name == "paris":
        table["measured_ratio"] = float(f"{rates.ratio.max():.3g}")
    return _calibration(name, {name: table}, measured, law, [*caveats, *power_law_warnings(law)])


def fit_generic(case: Case, measured: Measured) -> Calibration:
    """Scale the generic growth curve to the measured rates, and lower its threshold if a crack grew below it."""
    material, rates = case.layers.at(case.path.initial), measured.rates
    default_law = generic_law(material.elasticity.young_modulus)
    law = replace(default_law, threshold=0.0)
    speeds = measured.records.speeds(law.rate) if measured.records else rates.rate / rates.predicted_by(law)
    factor = float(f"{geometric_mean(speeds):.4g}")
    if not GENERIC_FACTORS[0] <= factor <= GENERIC_FACTORS[1]:
        raise InputError(
            f"the measured rates are {factor:.3g} times the generic curve's for {material.name}, but a metal's are "
            f"{GENERIC_FACTORS[0]:g} to {GENERIC_FACTORS[1]:g} times; "
            "check that they are in m per cycle, and ΔK in MPa·√m"
        )
    table = dict[str, Any](factor=factor, points=len(rates.rate))
    if (lowest := law.effective_range(_tested_cycles(measured)).min()) <= default_law.threshold:
        table["threshold"] = float(f"{lowest / 2:.3g}")
    law, caveats = replace(law, coefficient=factor * law.coefficient), generic_warnings(factor, "threshold" in table)
    return _calibration("generic", {"generic": table}, measured, law, caveats)


def compare_anchor(case: Case, measured: Measured) -> Calibration:
    """Compare the case's anchor law with the measurements. Under small-scale yielding it is the anchored rate."""
    return _calibration("none", {}, measured, case.anchors.at(case.path.initial)[1], [])


def _tested_cycles(measured: Measured) -> KCycle:
    """Return the K cycles that span the tests: those at the ends of each record, or those of the rate points."""
    return measured.records.cycle(measured.records.ends) if measured.records else measured.rates.cycle


def _calibration(
    fit: Fit, material: dict[str, Any], measured: Measured, law: GrowthLaw, caveats: Iterable[Caveat]
) -> Calibration:
    """Assemble the result: the law's rates and lives beside the measured ones, with all warnings."""
    predicted = measured.rates.predicted_by(law)
    return Calibration(
        fit=fit,
        material=material,
        points=rate_points(measured.rates, predicted),
        **record_fields(measured.records, law.rate),
        **warning_fields([*measured.caveats, *residual_warnings(measured.rates, predicted), *caveats]),
    )
