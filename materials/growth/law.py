"""What every growth law is. Rates are in mm per cycle and K in MPa·√m, whatever the units of its constants."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Literal, Self, get_args

import numpy as np
from numpy.typing import NDArray

from striation.materials.elasticity import Floats
from striation.materials.growth.closure import Closure

MM_PER_M = 1000.0
USUAL_CONSTRAINT = 2.0  # of the specimens behind a law that has no closure of its own

LawBasis = Literal["measured curve", "several points", "one point", "modulus"]


@dataclass(frozen=True, eq=False)
class KCycle:
    """Load cycles as a crack tip feels them. The arrays broadcast together."""

    k_max: Floats
    k_min: Floats
    crack_length: Floats
    max_stress: Floats
    """Nominal; NaN where the load has none."""
    coldest: Floats | float = math.nan
    hottest: Floats | float = math.nan
    at_peak: Floats | float = math.nan
    """The tip's temperatures through the cycle. They are given where a law or its toughness depends on them."""

    @property
    def ratio(self) -> Floats:
        """R; zero for a cycle that never opens the crack."""
        return np.asarray(self.k_min / np.where(self.k_max > 0, self.k_max, np.inf))

    @property
    def tensile_range(self) -> Floats:
        """ΔK as ASTM E647 counts it, without the part below zero."""
        return np.asarray(np.maximum(self.k_max, 0) - np.maximum(self.k_min, 0))

    @property
    def whole_range(self) -> Floats:
        return np.asarray(self.k_max - self.k_min)

    def times(self, factor: Floats | float) -> Self:
        """Multiply K. The nominal stress stays."""
        return replace(self, k_max=factor * self.k_max, k_min=factor * self.k_min)

    def __getitem__(self, chosen: Any) -> Self:
        return type(self)(*(column[chosen] for column in np.broadcast_arrays(*vars(self).values())))


@dataclass(frozen=True, eq=False, kw_only=True)
class GrowthLaw(ABC):
    title: ClassVar[str]
    noun: ClassVar[str] = "law"
    toughness: float = math.inf
    measured_range: tuple[float, float] = (0.0, math.inf)
    """Of ΔK."""
    basis: LawBasis = "measured curve"

    @abstractmethod
    def rate(self, cycle: KCycle) -> Floats: ...

    @property
    def incubation_cycles(self) -> float:
        """The cycles before the crack first moves."""
        return 0.0

    @property
    def temperatures(self) -> tuple[float, ...]:
        """The temperatures for which it has constants; none if it has one set, for its material's temperature."""
        return ()

    def with_toughness(self, toughness: Any) -> Self:
        """Return the same law with another toughness, which may be one for each cycle."""
        return replace(self, toughness=toughness)

    def for_k_over(self, factor: Any) -> Self:
        """Return the law for cycles whose K has been divided by a factor, which leaves fracture where it was."""
        return replace(self, toughness=self.toughness / factor)

    def doubts(self, cycle: KCycle) -> Iterator[str]:
        """Why the law may not hold for these cycles."""
        yield from ()

    def untested(self, cycle: KCycle) -> NDArray[np.bool_]:
        """Tell where ΔK is off the measured range."""
        low, high = self.measured_range
        return np.asarray((cycle.tensile_range < 0.999 * low) | (cycle.tensile_range > 1.001 * high))

    def open_cycle(self, k_range: Floats, actual: KCycle) -> KCycle:
        """The cycle of a growth test in which the crack is open over this range."""
        ratio, closure = self._test_conditions
        k_max = k_range / (1 - closure.opening_ratio(np.array(ratio), actual.max_stress))
        return replace(actual, k_max=k_max, k_min=ratio * k_max)

    def open_rate(self, k_range: Floats, actual: KCycle) -> Floats:
        """Return the rate with no closure. How near the crack is to fracture is still a matter of its actual peak."""
        test = self.open_cycle(k_range, actual)
        return np.asarray(self.rate(test) * (self._near_fracture(actual.k_max) / self._near_fracture(test.k_max)))

    @property
    def _test_conditions(self) -> tuple[float, Closure]:
        """The R of the curve from which the closure is taken out, and that closure."""
        return 0.0, Closure(USUAL_CONSTRAINT, None)

    def _near_fracture(self, k_max: Floats) -> Floats:
        """The factor by which the rate rises toward the toughness."""
        return np.ones(1)

    def _reserve(self, k_max: Floats, power: int = 1) -> Floats:
        """1 − (K_max/K_c)^power, kept above zero: fracture is a stop, not a rate."""
        return np.asarray(np.maximum(1 - (np.maximum(k_max, 0) / self.toughness) ** power, 1e-12))


def weakest_basis(laws: Iterable[GrowthLaw]) -> LawBasis:
    return max((law.basis for law in laws), key=get_args(LawBasis).index)
