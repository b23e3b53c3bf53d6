"""Warnings for a calibration."""

import math
from collections.abc import Iterator

import numpy as np

from striation.analysis.validity.codes import Caveat, Code
from striation.analysis.validity.methods.damage import LEAST_PLASTIC_SHARE
from striation.analysis.validity.methods.laws import implausible_rate
from striation.case.case import Case, FrontCase
from striation.kinetics.laws.specimens import Records, reading_noise
from striation.materials.elasticity import Floats
from striation.materials.growth.fitting import Rates
from striation.materials.growth.law import GrowthLaw
from striation.materials.growth.power_laws import Paris, Walker

NOTABLE_RESIDUAL = 2
LEAST_USUAL_FACTOR = 1 / 3
NOTABLE_K_DIFFERENCE = 0.1
NOTABLE_MISFIT = 0.1  # of a record's life
ENOUGH_SPECIMENS = 6  # for a standard deviation within about a third


def residual_warnings(rates: Rates, predicted: Floats) -> Iterator[Caveat]:
    """Warn of points whose predicted rate is far from the measured one."""
    residuals = predicted / rates.rate
    if far := np.count_nonzero(np.clip(residuals, 1 / NOTABLE_RESIDUAL, NOTABLE_RESIDUAL) != residuals):
        yield Code.POOR_FIT(f"{far} of {len(residuals)} points are missed by more than {NOTABLE_RESIDUAL} times.")


def segment_warnings(case: Case, plastic_shares: Floats) -> Iterator[Caveat]:
    """Warn if the crack tip is nearly elastic at some ΔK, or if the case would not use a calibrated segment."""
    if plastic_shares.min() <= LEAST_PLASTIC_SHARE:
        yield Code.ELASTIC_TIP(
            "The first segment is nearly elastic at some of these ΔK. There the method's rate is far too steep in ΔK, "
            "so the fit holds only close to them."
        )
    if case.model.anchored:
        yield Code.SEGMENT_UNUSED(
            "This case has an anchor, so its runs use no calibrated segment. See `--fit generic`."
        )


def power_law_warnings(law: Paris) -> Iterator[Caveat]:
    """Warn of a fitted law with implausible rates, or with a Walker exponent outside 0 to 1."""
    yield from implausible_rate(law, "The fitted law")
    if isinstance(law, Walker) and not -1e-6 <= law.ratio_exponent <= 1 + 1e-6:
        yield Code.POOR_FIT(
            "ratio_exponent is outside 0 to 1, which no case accepts; these data do not follow Walker's law."
        )


def generic_warnings(factor: float, lowered_threshold: bool) -> Iterator[Caveat]:
    """Warn if the fit lowered the generic threshold, or made the curve unusually slow."""
    if lowered_threshold:
        yield Code.THRESHOLD_LOWERED(
            "A crack grew below the generic threshold, so that is lowered to half of the lowest point's range."
        )
    if factor < LEAST_USUAL_FACTOR:
        yield Code.SLOW_GENERIC_CURVE(
            f"The measured growth is {1 / factor:.2g} times slower than a usual metal's. If it is from near the "
            "threshold, this curve is too slow at a higher ΔK: take a point at about 1e-7 m per cycle."
        )


def assumed_ratio(rates: Rates) -> Caveat:
    """Warn that a table of rates has no R, and takes the case's."""
    return Code.RATIO_ASSUMED(
        f"The table gives no R, so the case's own, {rates.ratio[0]:g}, is taken. If theirs was another, add a column."
    )


def ligament_warnings(case: Case, failing: Floats, left_out: bool) -> Iterator[Caveat]:
    """Warn of the readings at the `failing` crack lengths, which fail ASTM E647's ligament check, or of no check."""
    if len(failing):
        fate = "They are left out" if left_out else "They are kept, as too few would remain, so K may not describe them"
        yield Code.LIGAMENT_TOO_SMALL(
            f"{len(failing)} reading(s) from {failing.min():.4g} mm fail ASTM E647's check of the ligament. {fate}."
        )
    elif not isinstance(case, FrontCase) and not (math.isfinite(case.span) and case.materials[0].yield_stress):
        lacking = "the material has no yield_strength" if math.isfinite(case.span) else "the case has no geometry"
        yield Code.YIELDING_UNCHECKED(f"The specimen's ligament is not checked, as {lacking}.")


def record_warnings(whole: Records, used: Records) -> Iterator[Caveat]:
    """Warn of specimens left out, of too few for a scatter, and of a stated ΔK that differs from the case's."""
    if lost := len(whole.specimens) - len(used.specimens):
        yield Code.SPECIMENS_LEFT_OUT(f"{lost} specimen(s) have no growth between the readings kept, and are left out.")
    if 1 < len(used.specimens) < ENOUGH_SPECIMENS:
        yield Code.FEW_SPECIMENS(f"The scatter of only {len(used.specimens)} specimens may be far under the true one.")
    stated = np.concatenate([specimen.k_range for specimen in used.specimens])
    if (known := stated > 0).any():
        cycle = used.cycle(np.concatenate([specimen.lengths for specimen in used.specimens])[known])
        misfits = [
            np.quantile(np.abs(computed / stated[known] - 1), 0.8)
            for computed in (cycle.tensile_range, cycle.whole_range)
        ]
        if min(misfits) > NOTABLE_K_DIFFERENCE:
            yield Code.RECORD_K_DIFFERS(
                f"The case gives a ΔK that differs by about {min(misfits):.0%} from the record's own, and the fit uses "
                "the case's. Give it the specimen's geometry and load; if that load changed, give a table of rates."
            )


def misfit_warnings(factor: float, records: Records, law: GrowthLaw) -> Iterator[Caveat]:
    """Warn if the records are too noisy to fit, or if one power law does not describe them.

    `factor` is what the best-fitting law had to be multiplied by to reproduce the whole lives.
    """
    errors = [
        reading_noise(specimen.lengths, specimen.cycles)
        / law.rate(records.cycle(specimen.lengths[:1])).item()
        / specimen.life
        for specimen in records.specimens
    ]
    if (error := float(np.linalg.norm(errors)) / len(errors)) > NOTABLE_MISFIT / 2:
        yield Code.POOR_FIT(
            f"The readings are so noisy that the first alone is worth about {error:.0%} of the life, and so of the "
            "fitted rate. Correct it to the true initial length, if that is known."
        )
    if abs(math.log(factor)) > NOTABLE_MISFIT:
        yield Code.POOR_FIT(
            f"To give the whole life back, the rate is {factor:.2g} times the one that follows the record best. One "
            "power law does not describe it: leave out a slow start or a fast end with a window of ΔK."
        )
