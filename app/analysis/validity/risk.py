"""Warnings for the figures of inspection and scatter."""

from collections.abc import Iterator, Sequence

import numpy as np

from striation.analysis.result import OnceResult
from striation.analysis.risk.inspection import Inspected
from striation.analysis.risk.scatter import SampledLives
from striation.analysis.validity.codes import Caveat, Code
from striation.analysis.validity.lives import method_warnings
from striation.case.case import Case
from striation.case.keys.risk import InspectionKeys

NOTABLE_FLAWS = 0.001  # of the samples


def inspection_warnings(case: Case, keys: InspectionKeys, inspected: Inspected | None) -> Iterator[Caveat]:
    if inspected is None:
        yield Code.INSPECTION_SKIPPED(
            "No inspection figures are given, as the crack arrests; start it at the length that you ask about."
        )
        return
    for (length, half_length), outcome in inspected.regrown.items():
        crack = f"The crack measured as {length:g} by {half_length:g} mm"
        yield from (
            caveat.about(crack) for caveat in method_warnings(case.resized(length, half_length) or case, outcome)
        )
    decisions = inspected.decisions
    if decisions.required_cycles and decisions.largest_flaw_mm is None:
        yield Code.REQUIRED_LIFE_MISSED("Not even the initial crack lasts the required life with its safety factor.")
    by_depth_alone = keys.measured_length and not keys.measured_half_length
    if inspected.has_shape and (decisions.largest_flaw_mm or keys.detectable_length or by_depth_alone):
        yield Code.ASSUMED_SHAPE(
            "Inspection figures with no measured half-length assume the shape into which the initial crack grows. "
            "A longer crack of that depth has far less life: give inspection.measured_half_length, or start from it."
        )


def measured_once_warnings(sizes: tuple[float, float], once: Sequence[OnceResult]) -> Iterator[Caveat]:
    for own in once:
        if own.fails:
            yield Code.BREAKS_ONCE(
                f'The crack measured as {sizes[0]:g} by {sizes[1]:g} mm has no life if "{own.name}" comes again.'
            )


def scatter_warnings(sampled: SampledLives) -> Iterator[Caveat]:
    if sampled.raised_share > NOTABLE_FLAWS:
        yield Code.SCATTER_FLAWS_RAISED(
            f"Scatter: {sampled.raised_share:.1%} of the flaws are under {sampled.least_flaw:g} mm, the least covered, "
            "and count as that."
        )
    if endless := float(np.mean(np.isinf(sampled.lives))):
        share = f"{endless:.1%}" if endless >= 0.001 else "under 0.1%"
        yield Code.SCATTER_ARRESTS(f"Scatter: {share} of the cracks arrest, and count as never failing.")
