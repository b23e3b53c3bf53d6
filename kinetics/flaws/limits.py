"""How near flaws are to fracture and collapse, at every instant."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from striation.kinetics.assessment.curves import FailureCurve
from striation.kinetics.assessment.demand import Demand, Occasion, judged_instants
from striation.kinetics.assessment.reference_stress import (
    bulging,
    embedded_stress,
    linearised,
    lost_share,
    net_stress,
    surface_stress,
)
from striation.kinetics.flaws.loading import WallLoading, WallStress
from striation.kinetics.flaws.wall import Flaws
from striation.kinetics.flaws.weights import weights as front_weights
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
        """At the tips and the ends, and where the front crosses each joint."""
        loading, parts = self.loading, []
        mixes, depths, layers = _judged_points(flaws, self.materials)
        weights = mixes @ weights
        wetted, cells = loading.wetted(flaws, weights), loading.cells_at(depths)
        for number, (own, (instants, between)) in enumerate(zip(loading.regimes, self._instants, strict=True)):
            service, primary = (own.by_instant(own.k(stress, weights, wetted)) for stress in (own.service, own.primary))
            lr = np.maximum(self._reference_stress(flaws, own) / self.yield_stresses[number], self.uncracked_lr[number])
            temperature = np.moveaxis(own.temperature[:, cells], 0, -1)
            if between is not None:
                service, primary, lr, temperature = (values @ between for values in (service, primary, lr, temperature))
            by_layer = [material.toughness_at(temperature) for material in self.materials.items]
            toughness = np.minimum(*(np.choose(side[..., None], by_layer) for side in layers))
            yield_k = min(self.yield_stresses[number], 1e6) * weights.sum(axis=-1, keepdims=True)
            resting = (weights @ own.resting)[..., None]
            arrays = np.broadcast_arrays(
                primary, service - primary, resting, lr[:, None], yield_k, toughness, temperature
            )
            places = instants.tolist() if len(instants) > 1 else range(service.shape[-1])
            occasions = [Occasion(number, instant, point) for point in range(depths.shape[1]) for instant in places]
            parts.append(Demand(occasions, *(part.reshape(len(cells), -1) for part in arrays)))
        return Demand.joined(parts)

    @cached_property
    def _instants(self) -> list[tuple[Floats, Floats | None]]:
        fine = any(material.toughness_curve for material in self.materials.items)
        return [
            judged_instants(own.temperature[: 1 if own.nominal else None], fine and own.continuous)
            for own in self.loading.regimes
        ]

    def uses(self, flaws: Flaws, weights: Floats, load: Floats) -> dict[Stop, Floats]:
        """Each reaches 1 where it stops a flaw."""
        demand = self.demand(flaws, weights).times(load[:, None])
        if self.curve:
            return {"assessment": demand.use(self.curve).max(axis=1)}
        return {"fracture": demand.elastic_kr.max(axis=1), "collapse": demand.lr.max(axis=1) / self.cut_off}

    def nominal_uses(self, flaws: Flaws) -> dict[Stop, Floats]:
        """Of flaws as they are found, which may yet have to break through to a face."""
        opened = flaws.opened()
        return self.uses(opened, front_weights(opened, self.loading.edges), np.ones(1))

    def _reference_stress(self, flaws: Flaws, stress: WallStress) -> Floats:
        """(flaw, instant)"""
        wall, depth, half_length = flaws.wall, (flaws.far - flaws.near)[:, None], flaws.acting_half_length[:, None]
        membrane, bending = (np.abs(stress.by_instant(own)) for own in linearised(self.loading.edges, stress.primary))
        width = wall.free_width * (1 + wall.corner)
        lost = lost_share(depth, np.minimum(half_length, width / 2), wall.thickness, width)
        ligament = np.minimum(flaws.near, wall.thickness - flaws.far)[:, None] / wall.thickness
        buried = embedded_stress(membrane, bending, lost, ligament)
        bare, membrane = (
            membrane,
            membrane + lost * np.abs(stress.by_instant(stress.pressure)) * ~flaws.embedded[:, None],
        )
        surface = surface_stress(membrane, bending, lost)
        if wall.plane == "axial" and not wall.solid:
            bulged = bulging(depth, half_length, wall.thickness, min(wall.radii)) * membrane
            surface = np.maximum(surface, bulged + 2 * bending / (3 * (1 - lost) ** 2))
        share, eccentricity = (own[:, None] for own in flaws.lost_section())
        return np.maximum(
            np.where(flaws.embedded[:, None], buried, surface), net_stress(bare, bending, share, eccentricity)
        )


def _judged_points(flaws: Flaws, materials: Layers[Material]) -> tuple[Floats, Floats, list[NDArray[np.int64]]]:
    """Each as a mix of the three moving points, with its depth and the layers on its two sides."""
    own, joints = flaws.depths, np.array(materials.edges)
    crossed = (flaws.near[:, None] < joints) & (joints < flaws.far[:, None])
    at = np.where(crossed, joints, own[:, 2:])
    reach = own[:, None, :2] - own[:, None, 2:]
    tips = np.clip((at - own[:, 2:])[..., None] / np.where(reach, reach, np.inf), 0, 1)
    mixes = np.concatenate([tips, 1 - tips.sum(axis=-1, keepdims=True)], axis=-1)
    depths, across = np.hstack([own, at]), np.hstack([0 * own, 1e-9 * at * crossed])
    layers = [materials.index(depths + side * across) for side in (-1, 1)]
    return np.concatenate([np.broadcast_to(np.eye(3), (len(own), 3, 3)), mixes], axis=1), depths, layers
