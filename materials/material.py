"""Everything known about one material."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from striation.materials.cyclic import CyclicCurve
from striation.materials.elasticity import Elasticity
from striation.materials.growth import GrowthLaw
from striation.materials.life import CoffinMansonBasquin, LifeTable


@dataclass(frozen=True, eq=False)
class Material:
    name: str
    elasticity: Elasticity
    cyclic_curve: CyclicCurve | None
    strain_life: LifeTable | CoffinMansonBasquin | None
    temperature: float
    """Where the data that do not list their own temperatures were measured."""
    yield_strength: float | None
    ultimate_strength: float | None
    toughness: float
    """K at fracture; infinite if unknown."""
    growth_laws: Mapping[str, GrowthLaw] = field(default_factory=dict)
    """By the name of the method."""

    @property
    def yield_stress(self) -> float | None:
        """The cyclic curve stands in for a missing strength."""
        return self.yield_strength or (self.cyclic_curve.proof_stress if self.cyclic_curve else None)

    @property
    def flow_stress(self) -> float | None:
        """Midway between yield and ultimate strength, or the yield stress if that is all there is."""
        lower = self.yield_stress
        upper = self.ultimate_strength or (self.cyclic_curve.top_stress if self.cyclic_curve else lower)
        return min(upper, (lower + upper) / 2) if lower and upper else None
