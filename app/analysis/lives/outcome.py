"""What one method makes of a case. Each method's own type adds what its warnings need."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from striation.analysis.result import Contour, Depth, Growth, RateBasis
from striation.kinetics.damage.strain_table import StrainTable
from striation.kinetics.life import Life, Stop


@dataclass(frozen=True, eq=False)
class Outcome:
    life: Life
    strain_tables: list[StrainTable] = field(default_factory=list)
    """By regime; of a history, its largest cycle's."""
    damage_shares: list[float] = field(default_factory=list)
    depths: list[Depth] = field(default_factory=list)
    depth: int = 0
    """The governing one among the case's depths."""
    initiation_cycles: float | None = None
    incubation_cycles: float | None = None
    dimensions: dict[str, list[float]] = field(default_factory=dict)
    contours: list[Contour] = field(default_factory=list)
    life_of_flaw: Callable[[float], float] | None = None
    """In a new part. It is set where N(l) does not give that, as it holds the wear of the material ahead."""
    anchor: str | None = None
    rate_basis: RateBasis | None = None

    @property
    def cycles(self) -> float | None:
        return None if self.life.stop == "arrest" else float(self.life.cycles[-1])

    @property
    def growth(self) -> Growth:
        life = self.life
        return Growth(length_mm=life.lengths.tolist(), cycles=life.cycles.tolist(), dimensions_mm=self.dimensions)

    def ended_by(self, stop: Stop) -> Self:
        """On a path that this cuts short."""
        return replace(self, life=replace(self.life, stop=stop)) if self.life.stop == "final-length" else self

    def head_start(self, other: "Outcome") -> float:
        """A law grows only a crack that is there, so after an initiation it takes over from this life."""
        return float(np.interp(other.life.lengths[0], self.life.lengths, self.life.cycles))

    def delayed(self, cycles: float) -> Self:
        return replace(self, life=replace(self.life, cycles=self.life.cycles + cycles))
