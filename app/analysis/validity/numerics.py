"""Warnings about numerical error."""

from collections.abc import Iterator

import numpy as np

from striation.analysis.result import Check
from striation.analysis.solving.lengths import SampledK
from striation.analysis.validity.codes import Caveat, Code
from striation.case.case import Case
from striation.kinetics.damage.length_errors import ALLOWED_ERROR
from striation.kinetics.laws.k_sampling import typical_rate
from striation.kinetics.life import Stop
from striation.materials.elasticity import Floats

ALLOWED_CHANGE = 0.07  # of the life, at double refinement


def interpolation_warning(errors: Floats) -> Iterator[Caveat]:
    """Warn where interpolation between the solved lengths may notably change the life."""
    if (error := np.abs(np.cumsum(errors)).max()) > ALLOWED_ERROR:
        yield Code.INTERPOLATION_ERROR(
            f"Interpolating between {len(errors) + 1} crack lengths may cost about {error:.0%} of the life; "
            "give more crack.lengths, or none to have them chosen."
        )


def k_warnings(case: Case, k: SampledK) -> Iterator[Caveat]:
    """Warn where K could not be followed, or needed more lengths than the case lists."""
    errors, weights = k.sampling.errors(typical_rate, k.reach)
    if errors @ weights > ALLOWED_ERROR or k.exhausted:
        where = k.sampling.lengths[np.argmax(errors * weights)]
        yield Code.K_UNSETTLED(
            f"K changes too abruptly near {where:.4g} mm to be followed, which may cost {errors @ weights:.0%} of the "
            "life or hide a peak. Run that part of the path on its own."
        )
    if case.lengths and not case.model.steps_damage and k.sampling.cost_of_only(k.given, k.reach) > ALLOWED_ERROR:
        more = np.count_nonzero(~np.isin(k.sampling.lengths, k.given))
        yield Code.LENGTHS_ADDED(f"crack.lengths are too sparse for K, so it was solved at {more} more lengths.")


def refinement_warnings(meshed: bool, stop: Stop, check: Check) -> Iterator[Caveat]:
    """Warn where double refinement changes the life, or had no mesh to refine."""
    if not meshed:
        yield Code.CHECK_UNMESHED(
            "Nothing is meshed, so the check at double refinement says nothing of your tables' errors."
        )
    if check.stop != stop or abs(check.error or 0) > ALLOWED_CHANGE:
        change = f'ends in "{check.stop}"' if check.stop != stop else f"differs by {abs(check.error or 0):.0%}"
        yield Code.NOT_CONVERGED(
            f"The life has not converged: at double refinement it {change}. Raise model.refinement."
        )
