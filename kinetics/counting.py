"""Kinds of cycle of a nominal stress: a single one, or those that rainflow counting finds in a history."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from striation.materials.elasticity import Floats

MOST_KINDS = 64  # a history with no more is not binned
RANGE_STEP = 1.15
RANGE_STEPS = 30  # the smallest bin takes all below
RATIO_STEP = 0.125
GROWTH_EXPONENT = 4  # growth goes about as this power of the range, so it weights the means of a bin


@dataclass(frozen=True, eq=False)
class NominalCycles:
    """The largest comes first."""

    max_stress: Floats
    min_stress: Floats
    counts: Floats
    """In one block."""

    @classmethod
    def single(cls, max_stress: float, min_stress: float) -> Self:
        return cls(np.array([max_stress]), np.array([min_stress]), np.ones(1))

    @classmethod
    def of_block(cls, history: Floats) -> Self:
        """A block that repeats has only whole cycles: count from its highest peak to the same peak of the next."""
        highest = int(history.argmax())
        low, high, counts = rainflow_cycles(np.r_[history[highest:], history[: highest + 1]])
        _, kind = np.unique(high + 1j * low, return_inverse=True)
        if kind.max() >= MOST_KINDS:
            _, kind = np.unique(_bins(high, low), return_inverse=True)
        weights, total = (
            counts * ((high - low) / np.ptp(history)) ** GROWTH_EXPONENT + 1e-300,
            np.bincount(kind, counts),
        )
        size = np.ptp(history) * (np.bincount(kind, weights) / total) ** (1 / GROWTH_EXPONENT)
        bottom = np.bincount(kind, weights * low) / np.bincount(kind, weights)
        order = np.argsort(-size, kind="stable")
        return cls((bottom + size)[order].round(9), bottom[order].round(9), total[order].astype(np.float64))

    @property
    def shares(self) -> Floats:
        return np.asarray(self.counts / self.counts.sum())


def rainflow_cycles(history: Floats) -> tuple[Floats, Floats, Floats]:
    """By ASTM E1049: each cycle's lowest and highest value, and its count of 1 or ½."""
    import rainflow

    history = history[np.r_[True, np.diff(history) != 0]]
    turns = history[np.r_[True, np.diff(np.sign(np.diff(history))) != 0, True][: len(history)]]
    cycles = np.array([cycle[2:] for cycle in rainflow.extract_cycles(turns.tolist())]).reshape(-1, 3)
    ends = np.sort(turns[cycles[:, 1:].astype(int)], axis=1)
    return ends[:, 0], ends[:, 1], cycles[:, 0]


def _bins(high: Floats, low: Floats) -> Floats:
    size = high - low
    step = np.minimum(np.ceil(np.log(size.max() / size) / np.log(RANGE_STEP)), RANGE_STEPS)  # the largest is alone
    ratio = low / np.where(low < 0, size, np.maximum(high, 1e-300))  # R, or minus the share in compression
    return np.asarray(step * 100 + np.floor(np.clip(ratio, -1, 1) / RATIO_STEP))
