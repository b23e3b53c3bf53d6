"""Warnings for the figures of inspection and scatter."""

from collections.abc import Iterator

import numpy as np

from striation.analysis.lives.outcome import Outcome
from striation.analysis.result import Decisions
from striation.analysis.risk.inspection import Inspected
from striation.analysis.risk.scatter import SampledLives
from striation.analysis.validity.codes import Caveat, Code
from striation.case.keys.risk import InspectionKeys

NOTABLE_FLAWS = 0.001  # of the samples


def inspection_warnings(keys: InspectionKeys, main: Outcome, inspected: Inspected | None) -> Iterator[Caveat]:
    """Warn of inspection figures that are missing, or that rest on an assumed shape."""
    if inspected is None:
        yield Code.INSPECTION_SKIPPED(
            "No inspection figures are given, as the crack arrests; start it at the length that you ask about."
        )
        return
    decisions = inspected.decisions
    yield from _broken_by_events(main, decisions)
    if decisions.required_cycles and decisions.largest_flaw_mm is None:
        yield Code.REQUIRED_LIFE_MISSED("Not even the initial crack lasts the required life with its safety factor.")
    by_depth_alone = keys.measured_length and not keys.measured_half_length
    if main.crack.flaw and (decisions.largest_flaw_mm or keys.detectable_length or by_depth_alone):
        yield Code.ASSUMED_SHAPE(
            "Inspection figures with no measured half-length assume the shape into which the initial crack grows. "
            "A longer crack of that depth has far less life: give inspection.measured_half_length, or start from it."
        )


def _broken_by_events(main: Outcome, decisions: Decisions) -> Iterator[Caveat]:
    """Name each measured or detectable crack whose life is zero because a single event breaks it."""
    front = main.crack.front
    for crack in filter(None, (*decisions.life_left, decisions.interval)):
        half_length = np.array([crack.half_length_mm]) if crack.half_length_mm else None
        sizes = front.recharacterised(front.sized(np.array([crack.length_mm]), half_length))
        if not crack.cycles and main.cycles and main.limits.broken_at_start(sizes)[0]:
            size = f"{crack.length_mm:g}" + (f" by {crack.half_length_mm:.4g}" if crack.half_length_mm else "")
            yield Code.BREAKS_ONCE(
                f"A crack of {size} mm has no life, as a load that comes once breaks it. Every crack meets such loads "
                "before its first cycle. If they are past, remove them from the case."
            )


def scatter_warnings(sampled: SampledLives) -> Iterator[Caveat]:
    """Warn of Monte Carlo samples whose cracks were lengthened, or that never fail."""
    if sampled.raised_share > NOTABLE_FLAWS:
        yield Code.SCATTER_FLAWS_RAISED(
            f"Scatter: {sampled.raised_share:.1%} of the flaws are under {sampled.least_flaw:g} mm, the least covered, "
            "and count as that."
        )
    if endless := float(np.mean(np.isinf(sampled.lives))):
        share = f"{endless:.1%}" if endless >= 0.001 else "under 0.1%"
        caveat = Code.SCATTER_ARRESTS(f"Scatter: {share} of the cracks arrest, and count as never failing.")
        yield caveat if endless >= 0.5 else caveat.as_caution()  # the short lives, on which plans rest, are unchanged
