"""Growth laws in K. Rates are in mm per cycle and K in MPa·√m, whatever units their constants were given in."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import ClassVar, Literal, Self, get_args

import numpy as np
from numpy.typing import NDArray

from striation.materials.elasticity import Floats

MM_PER_M = 1000.0
USUAL_STRESS_OVER_FLOW = 0.3  # for closure, where a load has no nominal stress
LOWEST_CLOSURE_RATIO = -3.0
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
        """The nominal stress stays."""
        return replace(self, k_max=factor * self.k_max, k_min=factor * self.k_min)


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
        """Before the crack first moves."""
        return 0.0

    def doubts(self, cycle: KCycle) -> Iterator[str]:
        """Why the law may not hold for these cycles."""
        yield from ()

    def untested(self, cycle: KCycle) -> NDArray[np.bool_]:
        """Where ΔK is off the measured range."""
        low, high = self.measured_range
        return np.asarray((cycle.tensile_range < 0.999 * low) | (cycle.tensile_range > 1.001 * high))

    def open_cycle(self, k_range: Floats, actual: KCycle) -> KCycle:
        """The cycle of a growth test in which the crack is open over this range."""
        ratio, closure = self._test_conditions
        k_max = k_range / (1 - closure.opening_ratio(np.array(ratio), actual.max_stress))
        return replace(actual, k_max=k_max, k_min=ratio * k_max)

    def open_rate(self, k_range: Floats, actual: KCycle) -> Floats:
        """With no closure. How near the crack is to fracture is still a matter of its actual peak."""
        test = self.open_cycle(k_range, actual)
        return np.asarray(self.rate(test) * (self._near_fracture(actual.k_max) / self._near_fracture(test.k_max)))

    @property
    def _test_conditions(self) -> tuple[float, "Closure"]:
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


@dataclass(frozen=True, eq=False, kw_only=True)
class Paris(GrowthLaw):
    """dl/dN = C·ΔKⁿ above a threshold on ΔK. The laws that extend it change what ΔK means."""

    title = "Paris"
    coefficient: float
    exponent: float
    threshold: float = 0.0

    def effective_range(self, cycle: KCycle) -> Floats:
        return cycle.tensile_range

    def rate(self, cycle: KCycle) -> Floats:
        k_range = self.effective_range(cycle)
        return np.asarray(np.where(k_range > self.threshold, self.coefficient * k_range**self.exponent, 0.0))


@dataclass(frozen=True, eq=False, kw_only=True)
class Walker(Paris):
    """ΔK_eff = ΔK / (1 − R)^(1−γ), with R no lower than zero."""

    title = "Walker"
    ratio_exponent: float

    def effective_range(self, cycle: KCycle) -> Floats:
        return np.asarray(np.maximum(cycle.k_max, 0) * (1 - np.maximum(cycle.ratio, 0)) ** self.ratio_exponent)


@dataclass(frozen=True)
class Closure:
    """Newman's opening function."""

    constraint: float
    flow_stress: float | None
    stress_over_flow: float | None = None
    """If given, it takes the place of the load's own."""

    def opening_ratio(self, ratio: Floats, max_stress: Floats) -> Floats:
        """K_open / K_max"""
        alpha, load = self.constraint, self._load_level(max_stress)
        a0 = (0.825 - 0.34 * alpha + 0.05 * alpha**2) * np.cos(np.pi / 2 * load) ** (1 / alpha)
        a1 = (0.415 - 0.071 * alpha) * load
        a3 = 2 * a0 + a1 - 1
        a2 = 1 - a0 - a1 - a3
        above_zero = np.maximum(ratio, 0)
        opening = a0 + a1 * np.maximum(ratio, LOWEST_CLOSURE_RATIO) + a2 * above_zero**2 + a3 * above_zero**3
        return np.asarray(np.maximum(opening, ratio))

    def _load_level(self, max_stress: Floats) -> Floats:
        if self.stress_over_flow is not None or self.flow_stress is None:
            return np.array(self.stress_over_flow or USUAL_STRESS_OVER_FLOW)
        return np.asarray(np.clip(np.nan_to_num(max_stress / self.flow_stress, nan=USUAL_STRESS_OVER_FLOW), 0, 1))


@dataclass(frozen=True, eq=False, kw_only=True)
class Newman(Paris):
    """ΔK_eff = K_max − K_open"""

    title = "Newman"
    closure: Closure

    def effective_range(self, cycle: KCycle) -> Floats:
        opening = self.closure.opening_ratio(cycle.ratio, cycle.max_stress)
        return np.asarray(np.maximum(cycle.k_max, 0) * np.maximum(1 - opening, 0))

    def doubts(self, cycle: KCycle) -> Iterator[str]:
        if (lowest := cycle.ratio.min()) < LOWEST_CLOSURE_RATIO:
            yield f"R falls to {lowest:.3g}, but closure is taken at R = {LOWEST_CLOSURE_RATIO:g}, where its fit ends."

    @property
    def _test_conditions(self) -> tuple[float, Closure]:
        return 0.0, self.closure


@dataclass(frozen=True, eq=False, kw_only=True)
class Nasgro(Newman):
    """dl/dN = C·ΔK_effⁿ · (1 − ΔK_th/ΔK)^p / (1 − K_max/K_c)^q, with ΔK = K_max − K_min.

    ΔK_th = ΔK_0 · √(l/(l + l_0)) / [(1 − f)/((1 − f_0)(1 − R))]^(1 + C_th·R), where f = K_open/K_max and
    f_0 is its value at R = 0. `threshold` is ΔK_0.
    """

    title = "NASGRO"
    threshold_exponent: float
    toughness_exponent: float
    threshold_spread: float = 0.0
    intrinsic_length: float = 0.0

    def rate(self, cycle: KCycle) -> Floats:
        effective, ratio = self.effective_range(cycle), cycle.ratio
        k_range = np.maximum(cycle.whole_range, 1e-30)
        open_at_zero = 1 - self.closure.opening_ratio(np.zeros(1), cycle.max_stress)
        relative_opening = np.maximum(effective / k_range / open_at_zero, 1e-30)
        threshold = self.threshold * np.sqrt(cycle.crack_length / (cycle.crack_length + self.intrinsic_length))
        threshold = threshold / relative_opening ** (1 + self.threshold_spread * np.maximum(ratio, 0))
        margin = np.maximum(1 - threshold / k_range, 0)
        rate = self.coefficient * effective**self.exponent * margin**self.threshold_exponent
        return np.asarray(np.where(margin > 0, rate * self._near_fracture(cycle.k_max), 0.0))

    def _near_fracture(self, k_max: Floats) -> Floats:
        return np.asarray(self._reserve(k_max) ** -self.toughness_exponent)


@dataclass(frozen=True, eq=False, kw_only=True)
class EnergyLaw(GrowthLaw):
    """dl/dN = α·(1 − R)⁴·(K_max⁴ − K_th⁴) / (4·σ_f·E·(K_c² − K_max²))"""

    title = "Energy law"
    coefficient: float
    zone_stress: float
    young_modulus: float
    threshold: float = 0.0

    def rate(self, cycle: KCycle) -> Floats:
        drive = np.maximum(np.maximum(cycle.k_max, 0) ** 4 - self.threshold**4, 0)
        resistance = 4 * self.zone_stress * self.young_modulus * self.toughness**2 / self._near_fracture(cycle.k_max)
        return np.asarray(MM_PER_M * self.coefficient * (1 - cycle.ratio) ** 4 * drive / resistance)

    def doubts(self, cycle: KCycle) -> Iterator[str]:
        if cycle.ratio.min() < 0:
            yield "below R = 0 the law counts compression in full, so it understates the life of a crack that closes."

    def _near_fracture(self, k_max: Floats) -> Floats:
        return np.asarray(1 / self._reserve(k_max, 2))
