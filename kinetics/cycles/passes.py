"""Counting and pairing for many points at once, each with a course of K of its own."""

import numpy as np

from striation.kinetics.cycles.counting import LEAST_INNER_RANGE, Indices
from striation.materials.elasticity import Floats
from striation.materials.jit import kernel


def pass_cycles(courses: Floats) -> tuple[Floats, Floats]:
    """The peaks and valleys in one pass of each repeating row, as (cycle, row), the largest first.

    A row with fewer cycles than another ends in some of no range.
    """
    if courses.shape[1] < 4:
        return courses.max(axis=1)[None], courses.min(axis=1)[None]
    ends = np.zeros((2, courses.shape[1] // 2 + 1, len(courses)))
    count = _count(np.ascontiguousarray(courses), ends, LEAST_INNER_RANGE)
    return ends[0, :count], ends[1, :count]


def paired_cycles(passes: Floats, peaks: Floats, valleys: Floats) -> tuple[Indices, Indices, Floats]:
    """As `Pairing` does, from extremes as (regime, row): the regime of each pair's peak and valley, and its share."""
    orders = np.argsort(-peaks, axis=0, kind="stable"), np.argsort(valleys, axis=0, kind="stable")
    sums = [np.cumsum(passes[order], axis=0) for order in orders]
    edges = np.sort(np.vstack(sums), axis=0)
    shares = np.diff(edges, axis=0, prepend=0)
    up, down = (
        np.take_along_axis(
            order, np.minimum((own < (edges - shares / 2)[:, None]).sum(axis=1), len(passes) - 1), axis=0
        )
        for order, own in zip(orders, sums, strict=True)
    )
    return up, down, shares


@kernel
def _count(courses: Floats, ends: Floats, least_share: float) -> int:
    """Rainflow from the highest peak back to it, where every cycle closes."""
    instants, most = courses.shape[1], 1
    stack = np.empty(instants + 1)
    for row in range(len(courses)):
        course = courses[row]
        start, height, count = course.argmax(), 0, 1
        ends[0, 0, row], ends[1, 0, row] = course[start], course.min()
        least = least_share * (ends[0, 0, row] - ends[1, 0, row])
        for step in range(instants + 1):
            value = course[(start + step) % instants]
            if height > 1 and (value - stack[height - 1]) * (stack[height - 1] - stack[height - 2]) >= 0:
                height -= 1
            elif height == 1 and value == stack[0]:
                continue
            stack[height], height = value, height + 1
            while height > 2 and abs(value - stack[height - 2]) >= abs(stack[height - 2] - stack[height - 3]):
                high, low = max(stack[height - 2], stack[height - 3]), min(stack[height - 2], stack[height - 3])
                if high - low > least:
                    ends[0, count, row], ends[1, count, row], count = high, low, count + 1
                stack[height - 3], height = value, height - 2
        for cycle in range(1, count):  # the largest has been counted twice
            if ends[0, cycle, row] == ends[0, 0, row] and ends[1, cycle, row] == ends[1, 0, row]:
                count -= 1
                ends[:, cycle, row] = ends[:, count, row]
                ends[:, count, row] = 0.0
                break
        most = max(most, count)
    return most
