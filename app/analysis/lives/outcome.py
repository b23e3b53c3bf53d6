"""What one method makes of a case. Each method's own type adds what its warnings need."""

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from striation.analysis.cracks.part_crack import PartCrack
from striation.analysis.result import Depth, Growth, RateBasis
from striation.kinetics.damage.strain_table import StrainTable
from striation.kinetics.engine.growth import grow
from striation.kinetics.engine.limits import Limits
from striation.kinetics.engine.model import Cracks, GrowthRate
from striation.kinetics.engine.track import STEP
from striation.kinetics.life import Life
from striation.materials.elasticity import Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Outcome:
    life: Life
    crack: PartCrack
    limits: Limits
    rate: GrowthRate
    """By which the life was grown. A method with a kernel of its own has a stand-in, which serves only for shapes."""
    rate_basis: RateBasis | None = None
    anchor: str | None = None
    strain_tables: list[StrainTable] = field(default_factory=list)
    """By regime; of a history, its largest cycle's."""
    depths: list[Depth] = field(default_factory=list)
    depth: int = 0
    """The governing one among the case's depths."""

    @property
    def cycles(self) -> float | None:
        """The life, or None if the crack arrests."""
        return None if self.life.stop == "arrest" else self.life.total

    @property
    def initiation_cycles(self) -> float | None:
        """The cycles to the first crack, in a part that had none."""
        return float(self.life.cycles[1]) if not self.life.lengths[0] and len(self.life.cycles) > 1 else None

    @property
    def incubation_cycles(self) -> float | None:
        return (self.rate.incubation_cycles if self.life.lengths[0] else 0) or None

    @property
    def growth(self) -> Growth:
        life = self.life
        dimensions = {name: sizes.tolist() for name, sizes in self.crack.front.dimensions(life.sizes).items()}
        return Growth(length_mm=life.lengths.tolist(), cycles=life.cycles.tolist(), dimensions_mm=dimensions)

    def lives_from(self, sizes: Floats) -> Floats:
        """Return the lives of other cracks in a new part, by the same rate and limits."""
        return grow(self.rate, self.limits, Cracks.of(sizes), STEP / self.crack.case.model.refinement).lives

    def head_start(self, other: "Outcome") -> float:
        """Return the cycles of this life before another starts, as a law takes over only after an initiation."""
        return float(np.interp(other.life.lengths[0], self.life.lengths, self.life.cycles))

    def delayed(self, cycles: float) -> Self:
        return replace(self, life=replace(self.life, cycles=self.life.cycles + cycles))
