"""What the instants of all regimes ask of some cracks, and whether those stand it."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple, Self

import numpy as np

from striation.kinetics.assessment.curves import FailureCurve, plasticity_allowance
from striation.materials.elasticity import Floats

MOST_RESERVE = 100.0
TEMPERATURE_STEP = 3.0  # °C
MOST_STEPS = 120


class Occasion(NamedTuple):
    regime: int
    instant: float
    """It may lie between two."""
    point: int = 0
    """Of a flaw's front."""


@dataclass(frozen=True, eq=False)
class Demand:
    """The arrays are (crack, occasion)."""

    occasions: Sequence[Occasion]
    primary_k: Floats
    secondary_k: Floats
    """Of heat and displacements in service."""
    resting_k: Floats
    """Of residual stress and an even temperature, which no factor on the load changes."""
    lr: Floats
    yield_k: Floats
    """K under the yield stress, for an occasion with no primary load."""
    toughness: Floats
    temperature: Floats

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        arrays = (np.hstack([getattr(part, own.name) for part in parts]) for own in fields(cls)[1:])
        return cls([occasion for part in parts for occasion in part.occasions], *arrays)

    def __getitem__(self, cracks: Any) -> Self:
        return type(self)(self.occasions, *(getattr(self, own.name)[cracks] for own in fields(self)[1:]))

    def times(self, service: Floats | float, primary: float = 1.0) -> Self:
        """With all service loads multiplied, and the primary ones once more."""
        both = service * primary
        return replace(self, primary_k=both * self.primary_k, lr=both * self.lr, secondary_k=service * self.secondary_k)

    @property
    def elastic_kr(self) -> Floats:
        return np.asarray(np.maximum(self.primary_k + self.secondary_k + self.resting_k, 0) / self.toughness)

    @property
    def kr(self) -> Floats:
        opens = (self.primary_k > 1e-6 * self.yield_k) & (self.lr > 0)
        per_lr = np.where(opens, self.primary_k / np.where(opens, self.lr, 1), self.yield_k)
        allowance = plasticity_allowance((self.secondary_k + self.resting_k) / per_lr, self.lr)
        return np.asarray(self.elastic_kr + allowance * (self.elastic_kr > 0))

    def use(self, curve: FailureCurve | None) -> Floats:
        """It reaches 1 at the curve; with no curve, at the toughness."""
        return np.maximum(self.kr / curve.kr(self.lr), self.lr / curve.cut_off) if curve else self.elastic_kr

    def reserve(self, curve: FailureCurve) -> float | None:
        """The least factor on the primary loads that takes the first crack to the curve. None if it is very high."""
        factors = np.r_[0, np.geomspace(0.01, MOST_RESERVE, 100)]
        for _ in range(3):
            fails = [self.times(1.0, factor).use(curve)[0].max() >= 1 for factor in factors.tolist()]
            if not any(fails) or fails[0]:
                return float(factors[0]) if fails[0] else None
            factors = np.linspace(factors[fails.index(True) - 1], factors[fails.index(True)], 12)
        return float(factors[0])


def judged_instants(temperature: Floats, fine: bool) -> tuple[Floats, Floats | None]:
    """Their places among the instants of a temperature given as (instant, place), and the weights of any between.

    Where the toughness changes with it, the worst moment may lie between two instants, as in a start from cold.
    """
    count, changes = len(temperature), np.abs(np.roll(temperature, -1, axis=0) - temperature).max(axis=1) * fine
    steps = np.maximum(np.ceil(changes / max(TEMPERATURE_STEP, changes.sum() / MOST_STEPS)), 1)
    places = np.concatenate([first + np.arange(own) / own for first, own in enumerate(steps.tolist())])
    if len(places) == count:
        return places, None
    weights = [np.interp(places, np.arange(count + 1), np.append(hat, hat[0])) for hat in np.eye(count)]
    return places, np.array(weights)


def first_crossing(lengths: Floats, use: Floats) -> float | None:
    """The shortest length at which the use reaches 1."""
    if not (use >= 1).any():
        return None
    past = int(np.argmax(use >= 1))
    return float(np.interp(1, use[past - 1 : past + 1], lengths[past - 1 : past + 1]) if past else lengths[0])
