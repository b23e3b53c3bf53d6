"""Checks of the scatter and inspection tables against the rest of a case."""

from striation.case.case import Case, FlawCase, FrontCase
from striation.case.checks.sizes import check_flaw, check_shape
from striation.kinetics.laws.fronts import EmbeddedCrack, SurfaceCrack, ThroughCrack


def check_risk(case: Case) -> None:
    origin, path, front = case.origin, case.path, case.front if isinstance(case, FrontCase) else None
    if inspection := case.inspection:
        lengths = [("measured_length", length) for length in inspection.measured_length]
        for key, length in [*lengths, ("detectable_length", inspection.detectable_length or path.initial)]:
            if not path.initial <= length <= path.final:
                problem = (
                    f"{length:g} mm is outside the path from {path.initial:g} to {path.final:g} mm; extend the path"
                )
                raise origin.error(f"inspection.{key}", problem)
        for length, half_length in zip(inspection.measured_length, inspection.measured_half_length or [], strict=False):
            key, found = "inspection.measured_half_length", case.resized(length, half_length)
            if isinstance(found, FlawCase):
                check_flaw(found, key)
            elif isinstance(found, FrontCase) and isinstance(found.front, SurfaceCrack | EmbeddedCrack):
                check_shape(found.front, origin, key)
            else:
                raise origin.error(key, "belongs to a crack with a shape; remove it")
        if inspection.required_years and not case.cycles_per_year:
            raise origin.error("inspection.required_years", "needs per_year in every regime; add that, or give cycles")
    if scatter := case.scatter:
        if front and not (isinstance(front, ThroughCrack) and len(case.layers.items) == 1):
            raise origin.error("scatter", "needs a crack with one length, not a changing shape; remove it")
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
