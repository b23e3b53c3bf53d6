"""Everything known about one material."""

from dataclasses import dataclass

from striation.materials.cyclic import CyclicCurve
from striation.materials.elasticity import Elasticity
from striation.materials.life import CoffinMansonBasquin, LifeTable


@dataclass(frozen=True, eq=False)
class Material:
    name: str
    elasticity: Elasticity
    cyclic_curve: CyclicCurve | None
    strain_life: LifeTable | CoffinMansonBasquin
    temperature: float
    """Where the data that do not list their own temperatures were measured."""
    yield_strength: float | None
    ultimate_strength: float | None

    @property
    def flow_stress(self) -> float:
        """Midway between yield and ultimate strength. The cyclic curve stands in for either if it is missing."""
        curve = self.cyclic_curve
        lower = self.yield_strength or (curve and curve.proof_stress)
        upper = self.ultimate_strength or (curve and curve.top_stress)
        if not lower or not upper:
            raise ValueError("a flow stress needs a cyclic curve, or yield and ultimate strengths")
        return min(upper, (lower + upper) / 2)
