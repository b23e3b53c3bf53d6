"""How near flaws are to fracture and collapse, at every instant."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from striation.kinetics.assessment.curves import FailureCurve
from striation.kinetics.assessment.demand import Demand, Occasion
from striation.kinetics.assessment.reference_stress import (
    bulging,
    embedded_stress,
    linearised,
    lost_share,
    surface_stress,
)
from striation.kinetics.flaws.loading import WallLoading, WallStress
from striation.kinetics.flaws.wall import Flaws
from striation.kinetics.layers import Layers
from striation.kinetics.life import Stop
from striation.materials.elasticity import Floats
from striation.materials.material import Material


@dataclass(frozen=True, eq=False)
class FlawLimits:
    loading: WallLoading
    materials: Layers[Material]
    """By depth."""
    yield_stresses: Sequence[float]
    """By regime, across the wall; infinite if unknown."""
    uncracked_lr: Sequence[Floats]
    """By regime and instant, of the whole part."""
    cut_off: float
    """The Lr of collapse."""
    curve: FailureCurve | None = None

    def demand(self, flaws: Flaws, weights: Floats) -> Demand:
        loading, parts = self.loading, []
        wetted, cells, layers = loading.wetted(flaws, weights), loading.cells(flaws), self.materials.index(flaws.depths)
        for number, own in enumerate(loading.regimes):
            service, primary = (own.by_instant(own.k(stress, weights, wetted)) for stress in (own.service, own.primary))
            temperature = np.moveaxis(own.temperature[:, cells], 0, -1)
            toughness = np.choose(
                layers[..., None], [material.toughness_at(temperature) for material in self.materials.items]
            )
            lr = np.maximum(self._reference_stress(flaws, own) / self.yield_stresses[number], self.uncracked_lr[number])
            yield_k = min(self.yield_stresses[number], 1e6) * weights.sum(axis=-1, keepdims=True)
            arrays = (
                primary,
                service - primary,
                (weights @ own.resting)[..., None],
                lr[:, None],
                yield_k,
                toughness,
                temperature,
            )
            occasions = [Occasion(number, instant, point) for point in range(3) for instant in range(service.shape[-1])]
            parts.append(Demand(occasions, *(part.reshape(len(cells), -1) for part in np.broadcast_arrays(*arrays))))
        return Demand.joined(parts)

    def uses(self, flaws: Flaws, weights: Floats, load: Floats) -> dict[Stop, Floats]:
        """Each reaches 1 where it stops a flaw."""
        demand = self.demand(flaws, weights).times(load[:, None])
        if self.curve:
            return {"assessment": demand.use(self.curve).max(axis=1)}
        return {"fracture": demand.elastic_kr.max(axis=1), "collapse": demand.lr.max(axis=1) / self.cut_off}

    def _reference_stress(self, flaws: Flaws, stress: WallStress) -> Floats:
        """(flaw, instant)"""
        wall, depth, half_length = flaws.wall, (flaws.far - flaws.near)[:, None], flaws.acting_half_length[:, None]
        membrane, bending = (np.abs(stress.by_instant(own)) for own in linearised(self.loading.edges, stress.primary))
        width = wall.free_width * (1 + wall.corner)
        lost = lost_share(depth, np.minimum(half_length, width / 2), wall.thickness, width)
        ligament = np.minimum(flaws.near, wall.thickness - flaws.far)[:, None] / wall.thickness
        buried = embedded_stress(membrane, bending, lost, ligament)
        membrane = membrane + lost * np.abs(stress.by_instant(stress.pressure)) * flaws.opens_near[:, None]
        surface = surface_stress(membrane, bending, lost)
        if wall.plane == "axial" and not wall.solid:
            bulged = bulging(depth, half_length, wall.thickness, min(wall.radii)) * membrane
            surface = np.maximum(surface, bulged + 2 * bending / (3 * (1 - lost) ** 2))
        return np.where(flaws.embedded[:, None], buried, surface)
