"""What the solver needs of the materials of a body, at any temperature.

The fractions yield at the same strains in every material and at every temperature, and only their stiffness
changes. So the state never depends on the way the temperature went, and each temperature has its own Masing loop.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from striation.materials.elasticity import Floats
from striation.materials.overlay import Overlay

ROOM_TEMPERATURE = 20.0
MOST_FRACTIONS = 32


@dataclass(frozen=True)
class Property:
    """Linear between temperatures, and held beyond them."""

    temperatures: tuple[float, ...]
    values: tuple[float, ...]

    @classmethod
    def constant(cls, value: float) -> Self:
        return cls((ROOM_TEMPERATURE,), (value,))

    def at(self, temperature: Floats | float) -> Floats:
        return np.asarray(np.interp(temperature, self.temperatures, self.values))


@dataclass(frozen=True, eq=False)
class Solid:
    young_modulus: Property
    poisson_ratio: float
    hardening: tuple[tuple[float, Overlay], ...] = ()
    """Hardening at rising temperatures. Stress over modulus is linear between them, and held beyond them."""
    expansion: Property | None = None
    """The mean coefficient of thermal expansion from 20 °C."""
    density: float | None = None
    """The density in kg/m³."""


@dataclass(frozen=True, eq=False)
class Solids:
    """The materials of a body: the base material, then that of each region."""

    items: tuple[Solid, ...]
    stress_free_temperature: float = ROOM_TEMPERATURE

    @property
    def vary_with_temperature(self) -> bool:
        return any(len(solid.young_modulus.values) > 1 or len(solid.hardening) > 1 for solid in self.items)

    def elastic(self) -> "Solids":
        return replace(self, items=tuple(replace(solid, hardening=()) for solid in self.items))

    def overlay(self, materials: NDArray[np.int64], temperature: Floats) -> Overlay:
        if len(self.items) == 1 and not (self.vary_with_temperature and np.ptp(temperature)):
            materials, temperature = materials[:1], temperature[:1]
        corners, tables = self._on_common_corners
        young, poisson = np.empty((2, len(materials)))
        weights = np.zeros((len(materials), len(corners)))
        for index, (solid, table) in enumerate(zip(self.items, tables, strict=True)):
            points = materials == index if len(self.items) > 1 else slice(None)
            young[points], poisson[points] = solid.young_modulus.at(temperature[points]), solid.poisson_ratio
            nodes = [node for node, _ in solid.hardening]
            if nodes:
                hats = [np.interp(temperature[points], nodes, hat) for hat in np.eye(len(nodes))]
                weights[points] = np.transpose(hats) @ table if len(nodes) > 1 else table[0]
        return Overlay(young / (3 * (1 - 2 * poisson)), young / (2 * (1 + poisson)), weights, corners)

    def thermal_strain(self, materials: NDArray[np.int64], temperature: Floats) -> Floats:
        def from_room(solid: Solid, to: Floats | float) -> Floats:
            return np.asarray((solid.expansion or Property.constant(0)).at(to) * (to - ROOM_TEMPERATURE))

        strains = np.array([from_room(s, temperature) - from_room(s, self.stress_free_temperature) for s in self.items])
        return np.asarray(strains[materials, np.arange(len(materials))])

    @cached_property
    def _on_common_corners(self) -> tuple[Floats, list[list[Floats]]]:
        overlays = [overlay for solid in self.items for _, overlay in solid.hardening]
        corners = np.unique([corner for overlay in overlays for corner in overlay.yield_strain_intensity])
        if len(overlays) > 1 and len(corners) > MOST_FRACTIONS:
            # Even steps in rank keep the corners dense where the curves bend most.
            spread = corners[np.linspace(0, len(corners) - 1, MOST_FRACTIONS).round().astype(int)]
            corners = np.union1d(spread, [overlay.yield_strain_intensity[0] for overlay in overlays])
        return corners, [[overlay.weights_on(corners) for _, overlay in solid.hardening] for solid in self.items]
