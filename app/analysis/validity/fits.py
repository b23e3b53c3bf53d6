"""Warnings for a calibration."""

from collections.abc import Iterator

import numpy as np

from striation.analysis.validity.codes import Caveat, Code
from striation.analysis.validity.damage import LEAST_PLASTIC_SHARE
from striation.case.case import Case
from striation.materials.elasticity import Floats
from striation.materials.growth.fitting import Rates
from striation.materials.growth.power_laws import Walker

NOTABLE_RESIDUAL = 2
LEAST_USUAL_FACTOR = 1 / 3


def residual_warnings(rates: Rates, predicted: Floats) -> Iterator[Caveat]:
    residuals = predicted / rates.rate
    if far := np.count_nonzero(np.clip(residuals, 1 / NOTABLE_RESIDUAL, NOTABLE_RESIDUAL) != residuals):
        yield Code.POOR_FIT(f"{far} of {len(residuals)} points are missed by more than {NOTABLE_RESIDUAL} times.")


def segment_warnings(case: Case, plastic_shares: Floats) -> Iterator[Caveat]:
    if plastic_shares.min() <= LEAST_PLASTIC_SHARE:
        yield Code.ELASTIC_TIP(
            "The first segment is nearly elastic at some of these ΔK. There the method's rate is far too steep in ΔK, "
            "so the fit holds only close to them."
        )
    if case.model.anchored:
        yield Code.SEGMENT_UNUSED(
            "This case has an anchor, so its runs use no calibrated segment. See `--fit generic`."
        )


def walker_warnings(law: Walker) -> Iterator[Caveat]:
    if not -1e-6 <= law.ratio_exponent <= 1 + 1e-6:
        yield Code.POOR_FIT(
            "ratio_exponent is outside 0 to 1, which no case accepts; these data do not follow Walker's law."
        )


def generic_warnings(factor: float, lowered_threshold: bool) -> Iterator[Caveat]:
    if lowered_threshold:
        yield Code.THRESHOLD_LOWERED(
            "A crack grew below the generic threshold, so that is lowered to half of the lowest point's range."
        )
    if factor < LEAST_USUAL_FACTOR:
        yield Code.SLOW_GENERIC_CURVE(
            f"The measured growth is {1 / factor:.2g} times slower than a usual metal's. If it is from near the "
            "threshold, this curve is too slow at a higher ΔK: take a point at about 1e-7 m per cycle."
        )
