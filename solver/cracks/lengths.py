"""The crack lengths at which the elastic-plastic cycle is solved, and the width of the slit that models the crack."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from striation.meshing.converged import CLEARANCE
from striation.meshing.sections.section import Section
from striation.solver.tensors import Floats, Mask

FEWEST_SEGMENTS = 5
"""With an anchor, at least this many segments must fit in the crack, and between its tip and any side."""
SEGMENTS_IN_CRACK = 20
LONGEST_SEGMENT = 0.5
SLITS_IN_CLEARANCE = 30
MOST_SEGMENTS = 200_000
"""The most segments across the whole part."""
MOST_LENGTHS = 25
MOST_FIRST_INTERVALS = 8
JOINT_CLEARANCE = 3
"""The segments between a tip and a change of material. With fewer, the patch shrinks and the amplitude errs by 1%."""
SHORTEST_INTERVAL = 2
"""An interval of fewer segments than this is not split."""


@dataclass(frozen=True, eq=False)
class TipLengths:
    section: Section
    segment: float

    def meshable(self, lengths: Iterable[float]) -> list[float]:
        """Move any length that is too near a change of material, because the tip's patch must lie in one material."""
        clearance = JOINT_CLEARANCE * self.segment
        return sorted({off_joints(self.section, length, clearance) if length else length for length in lengths})

    def widened_slit(self, length: float) -> float:
        """Give the slit's width in proportion to the crack, or to the room at its tip, but no less than the segment.

        The equivalent range does not depend on the width until the root's strain amplitude passes about 0.5, and then
        falls. So one narrow slit for all lengths would understate the range of a long crack, and take longer to solve.
        """
        width = min(self.section.tip_clearance(length), length) / SLITS_IN_CLEARANCE
        return max(min(float(f"{width:.2g}"), LONGEST_SEGMENT), self.segment)

    def spaced(self, first: float, last: float, spacing: float, most_intervals: int) -> list[float]:
        """Space lengths evenly from the first to the last, about `spacing` apart in log(crack/ligament)."""
        span = self.section.span
        intervals = np.clip(math.ceil(spread(first, last, span) / spacing), 3, MOST_FIRST_INTERVALS)
        return spaced_lengths(first, last, span, min(int(intervals), most_intervals))

    def beside_joints(self, first: float, last: float) -> list[float]:
        """Give a length on either side of each change of material along the path."""
        beside, span = JOINT_CLEARANCE * self.segment, self.section.span
        joints = [joint for joint in self.section.joints if first - beside < joint < last + beside]
        return [at for joint in joints for at in (joint - beside, joint + beside) if beside <= at <= span - beside]

    def further(self, lengths: Sequence[float], errors: Floats, target: float) -> list[float]:
        """Bisect the intervals with the worst interpolation errors, or give nothing once their sum meets the target."""
        errors = np.abs(errors)  # The estimates are too rough to count on errors that cancel.
        if errors.sum() <= target:
            return []
        splittable = np.diff(lengths) >= SHORTEST_INTERVAL * self.segment
        worst = splittable & (errors >= max(errors[splittable].max(initial=0) / 3, target / len(errors)))
        more = [length for length in self.meshable(middles(lengths, worst, self.section.span)) if length not in lengths]
        return more[: max(0, MOST_LENGTHS - len(lengths))]


def anchored_segment(section: Section, first: float, last: float, listed: Sequence[float]) -> float:
    """Choose the segment for the anchored method, where it is only the width of the slit.

    It is the widest that suits the geometry, since a narrower slit strains its root more and takes longer to solve.
    """
    along = np.linspace(first, min(last, section.span), 50).tolist()
    clearances = [*(section.tip_clearance(length, interfaces=False) for length in along), *listed]
    clearances += (np.diff([section.mouth_length, *section.joints, section.span]) / 2).tolist()
    longest = min(first / SEGMENTS_IN_CRACK, min(clearances) / FEWEST_SEGMENTS, LONGEST_SEGMENT)
    longest = max(longest, section.span / MOST_SEGMENTS) * (1 + 1e-9)
    decade = math.floor(math.log10(longest))
    return max(step for digit in (1, 2, 5) if (step := float(f"{digit}e{decade}")) <= longest)


def middles(lengths: Sequence[float], chosen: Mask, span: float) -> list[float]:
    """Give the middle of each chosen interval, in log(crack/ligament)."""
    return [spaced_lengths(lengths[i], lengths[i + 1], span, 2)[1] for i in np.flatnonzero(chosen).tolist()]


def spaced_lengths(first: float, last: float, span: float, intervals: int) -> list[float]:
    """Space lengths evenly in log(crack/ligament), because amplitudes change fastest where either is short."""
    odds = np.geomspace(first / (span - first), last / (span - last), intervals + 1)[1:-1]
    digits = 2 - math.floor(math.log10(min(last - first, first, span - last)))
    return sorted({first, *np.round(span * odds / (1 + odds), digits).tolist(), last})


def spread(first: float, last: float, span: float) -> float:
    """Give the distance between two crack lengths in log(crack/ligament)."""
    return math.log(last * (span - first) / (first * (span - last)))


def off_joints(section: Section, length: float, clearance: float) -> float:
    """Find the nearest crack length whose tip is at least `clearance` from any change of material."""
    if not section.regions:
        return length
    least = clearance * (1 - 1e-9)

    def fits(at: float) -> bool:
        clearance = section.tip_clearance(at, interfaces=False)
        return (
            0 < at < section.span
            and clearance >= least * CLEARANCE / JOINT_CLEARANCE
            and section.tip_clearance(at) >= min(clearance, least)
        )

    moves = (length + sign * step * clearance / 12 for step in range(400) for sign in (-1, 1))
    return next((round(at, 9) for at in moves if fits(at)), length)
