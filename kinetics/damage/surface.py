"""Where on a surface cracks start first, estimated from elastic stress."""

from typing import NamedTuple

import numpy as np

from striation.kinetics.cycles.counting import COMPRESSION_WEIGHT
from striation.materials.elasticity import Floats
from striation.materials.material import Material
from striation.materials.mean_stress import damaging_amplitude
from striation.materials.strain_life import LifeTable

TEMPERATURE_STEP = 10.0  # °C, to which a point's extremes are rounded outward


class SurfaceCycles(NamedTuple):
    """The cycles of stress at points of a surface. Each array is (kind of cycle, point)."""

    high: Floats
    low: Floats
    shares: Floats
    coldest: Floats
    hottest: Floats

    @property
    def cubed_ranges(self) -> Floats:
        """The sum of the cubed ranges, which ranks the points where there is no strain-life curve."""
        tensile = self.high.clip(0) - self.low.clip(0)
        return np.asarray(
            (self.shares * (tensile + COMPRESSION_WEIGHT * (self.high - self.low - tensile)) ** 3).sum(axis=0)
        )

    def damage(self, material: Material, points: np.ndarray) -> Floats:
        """Return the damage per cycle at these points, by Neuber's rule and that of Smith, Watson and Topper."""
        high, low, shares, coldest, hottest = (values[:, points] for values in self)
        ends = np.stack([np.floor(coldest / TEMPERATURE_STEP), np.ceil(hottest / TEMPERATURE_STEP)], axis=-1)
        damage, life = np.zeros_like(high), material.strain_life
        assert life is not None
        for pair in np.unique(ends.reshape(-1, 2), axis=0):
            alike, temperatures = np.all(ends == pair, axis=-1), TEMPERATURE_STEP * pair
            if isinstance(life, LifeTable):
                temperatures = np.clip(temperatures, *life.temperatures[[0, -1]])
            curve = material.curve_near(float(temperatures[1]))
            assert curve is not None
            strain = curve.neuber((high - low)[alike] / (6 * curve.elasticity.shear_modulus))
            strain = damaging_amplitude("swt", strain, np.array([high[alike], low[alike]]), material, temperatures[1])
            damage[alike] = life.curve(*temperatures.tolist()).damage_per_cycle(strain)
        return np.asarray((shares * damage).sum(axis=0))


def severest_sites(points: Floats, severity: Floats, apart: float, count: int) -> list[int]:
    """List the points that are worse than all others within this distance, the worst first."""
    found: list[int] = []
    order = np.argsort(-severity, kind="stable")
    for rank, point in enumerate(order.tolist()):
        if len(found) < count and np.all(np.linalg.norm(points[order[:rank]] - points[point], axis=1) > apart):
            found.append(point)
    return found
