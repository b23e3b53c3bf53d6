"""Materials in a row along one coordinate, as in a bimetal or a clad wall."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from striation.materials.elasticity import Floats
from striation.materials.growth.energy import EnergyLaw
from striation.materials.growth.law import GrowthLaw, KCycle
from striation.materials.strain_life import LifeCurve

Item = TypeVar("Item")
Other = TypeVar("Other")
_BLENDED_CONSTANTS = ("coefficient", "zone_stress", "young_modulus", "threshold", "toughness")


@dataclass(frozen=True, eq=False)
class Layers(Generic[Item]):
    items: tuple[Item, ...]
    edges: tuple[float, ...] = ()
    """Where each item gives way to the next. An edge belongs to the later item."""
    transition: float = 0.0
    """The width of the layer around each edge in which one item turns linearly into the next."""

    def at(self, position: float) -> Item:
        return self.items[int(self.index(np.array(position)))]

    def index(self, positions: Floats) -> NDArray[np.int64]:
        return np.asarray(np.searchsorted(self.edges, positions, side="right"))

    def map(self, convert: Callable[[Item], Other]) -> "Layers[Other]":
        return Layers(tuple(map(convert, self.items)), self.edges, self.transition)

    def weights(self, positions: Floats) -> Floats:
        """Return each item's weight at these positions, as (item, position)."""
        offsets = positions - np.array(self.edges)[:, None]
        past = np.clip(offsets / self.transition + 0.5, 0, 1) if self.transition else offsets >= 0
        return np.asarray(-np.diff(past, axis=0, prepend=1.0, append=0.0))

    def damage_per_cycle(self: "Layers[LifeCurve]", amplitude: Floats, positions: Floats) -> Floats:
        """Read each amplitude on the life curve at its position, which is the last axis."""
        damage, layers = np.empty_like(amplitude), self.index(positions)
        for layer in np.unique(layers):
            damage[..., layers == layer] = self.items[layer].damage_per_cycle(amplitude[..., layers == layer])
        return damage

    def rate(self: "Layers[GrowthLaw]", cycle: KCycle, positions: Floats) -> Floats:
        """Return the growth rates.

        In a transition the energy law blends its constants, as its authors do, and other laws blend their rates.
        """
        first = self.items[0]
        if len(self.items) == 1:
            return first.rate(cycle)
        weights = self.weights(positions)
        if isinstance(first, EnergyLaw):
            blend: dict[str, Any] = {
                name: sum(weight * getattr(law, name) for weight, law in zip(weights, self.items, strict=True))
                for name in _BLENDED_CONSTANTS
            }
            return replace(first, **blend).rate(cycle)
        return np.asarray(sum(weight * law.rate(cycle) for weight, law in zip(weights, self.items, strict=True)))
