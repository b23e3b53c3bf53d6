"""Checks of the scatter and inspection tables against the rest of a case."""

import math

from striation.case.case import Case, FlawCase
from striation.case.checks.sizes import check_flaw
from striation.case.keys.risk import InspectionKeys
from striation.kinetics.flaws.wall import PROXIMITY


def check_risk(case: Case, has_shape: bool) -> None:
    """Check that the cracks which inspection and scatter ask about fit the case."""
    origin, path = case.origin, case.path
    if inspection := case.inspection:
        lengths = [("measured_length", length) for length in inspection.measured_length]
        lengths.append(("detectable_length", inspection.detectable_length or path.initial))
        for key, length in lengths:
            if not path.initial <= length <= path.final:
                problem = (
                    f"{length:g} mm is outside the path from {path.initial:g} to {path.final:g} mm; extend the path"
                )
                raise origin.error(f"inspection.{key}", problem)
        if inspection.measured_half_length and not has_shape:
            raise origin.error("inspection.measured_half_length", "belongs to a crack with a shape; remove it")
        if isinstance(case, FlawCase):
            _check_found_flaws(case, inspection, lengths)
        if inspection.required_years and not case.cycles_per_year:
            raise origin.error("inspection.required_years", "needs per_year in every regime; add that, or give cycles")
    if scatter := case.scatter:
        if scatter.load and case.model.steps_damage and any(regime.strain_table for regime in case.tabulated):
            raise origin.error("scatter.load", "cannot scale a strain_table; remove it, or give the loads")
        if flaw := scatter.initial:
            if not path.initial:
                raise origin.error("scatter.initial", "needs crack.initial; add that, or remove this")
            mean = flaw.mean or path.initial
            if mean >= path.final or flaw.std > mean * {"normal": 0.35, "uniform": 0.57}.get(flaw.distribution, 2):
                raise origin.error(
                    "scatter.initial", "is too wide, or past crack.final; narrow it, or make it lognormal"
                )


def _check_found_flaws(case: FlawCase, inspection: InspectionKeys, lengths: list[tuple[str, float]]) -> None:
    """Check that each flaw fits the wall. An embedded one's length is its half-depth, around the first centre.

    In format 1, a length beyond the depth at which such a flaw is recharacterised is that of the surface flaw.
    """
    for length, half_length in zip(inspection.measured_length, inspection.measured_half_length or [], strict=False):
        check_flaw(case, length, half_length, "inspection.measured_half_length")
    nearest = case.front.longest_found
    surfaced = nearest * (1 + 1 / (1 + PROXIMITY)) if case.inputs.case.get("format", 1) == 1 else math.inf
    for key, length in lengths:
        if nearest <= length < surfaced:
            raise case.origin.error(
                f"inspection.{key}",
                f"{length:g} mm is the half-depth of an embedded flaw, and must be under the {nearest:g} mm from its "
                'centre to the nearest face. Run a flaw that is open at the face as shape = "surface"',
            )
