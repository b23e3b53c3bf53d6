"""A law whose constants were measured at several temperatures."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from striation.materials.elasticity import Floats
from striation.materials.growth.law import GrowthLaw, KCycle


@dataclass(frozen=True, eq=False, kw_only=True)
class ByTemperature(GrowthLaw):
    """The logarithm of the rate is linear between two. A cycle takes the fastest rate that its tip sees."""

    laws: Mapping[float, GrowthLaw]
    """By rising temperature."""

    @property
    def title(self) -> str:  # type: ignore[override]
        return self._first.title

    @property
    def temperatures(self) -> tuple[float, ...]:
        return tuple(self.laws)

    def rate(self, cycle: KCycle) -> Floats:
        return self._fastest([law.rate(cycle) for law in self.laws.values()], cycle)

    def open_rate(self, k_range: Floats, actual: KCycle) -> Floats:
        return self._fastest([law.open_rate(k_range, actual) for law in self.laws.values()], actual)

    def open_cycle(self, k_range: Floats, actual: KCycle) -> KCycle:
        return self._first.open_cycle(k_range, actual)

    def with_toughness(self, toughness: Any) -> Self:
        return replace(
            self, toughness=toughness, laws={at: law.with_toughness(toughness) for at, law in self.laws.items()}
        )

    def for_k_over(self, factor: Any) -> Self:
        return replace(super().for_k_over(factor), laws={at: law.for_k_over(factor) for at, law in self.laws.items()})

    def doubts(self, cycle: KCycle) -> Iterator[str]:
        return (doubt for law in self.laws.values() for doubt in law.doubts(cycle))

    def untested(self, cycle: KCycle) -> NDArray[np.bool_]:
        return np.asarray(np.any([law.untested(cycle) for law in self.laws.values()], axis=0))

    @property
    def _first(self) -> GrowthLaw:
        return next(iter(self.laws.values()))

    def _fastest(self, rates: Sequence[Floats], cycle: KCycle) -> Floats:
        nodes, fastest = self.temperatures, rates[0] * (len(rates) == 1)
        coldest = np.clip(np.nan_to_num(cycle.coldest, nan=nodes[0]), nodes[0], nodes[-1])
        hottest = np.clip(np.nan_to_num(cycle.hottest, nan=nodes[-1]), nodes[0], nodes[-1])
        for (low, high), (first, second) in zip(pairwise(nodes), pairwise(rates), strict=True):
            for temperature in (coldest, hottest):
                way = np.clip((temperature - low) / (high - low), 0, 1)
                # Under one threshold and over the other there is no logarithm, and a straight line is the safe side.
                rate = np.where(first * second > 0, first ** (1 - way) * second**way, (1 - way) * first + way * second)
                fastest = np.maximum(fastest, rate * ((coldest <= high) & (hottest >= low)))
        return fastest
