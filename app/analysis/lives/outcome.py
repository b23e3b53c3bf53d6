"""What one method makes of a case."""

from collections.abc import Callable
from dataclasses import dataclass, field

from striation.analysis.results.record import Contour, Depth, Growth, RateBasis
from striation.kinetics.anchored.tips import TipTable
from striation.kinetics.damage.strain_table import StrainTable
from striation.kinetics.life import Life


@dataclass(frozen=True, eq=False)
class Outcome:
    life: Life
    warnings: list[str] = field(default_factory=list)
    strain_tables: list[StrainTable] = field(default_factory=list)
    """By regime; of a history, its largest cycle's."""
    damage_shares: list[float] = field(default_factory=list)
    depths: list[Depth] = field(default_factory=list)
    depth_index: int = 0
    """Of the governing one among the case's depths."""
    initiation_cycles: float | None = None
    dimensions: dict[str, list[float]] = field(default_factory=dict)
    contours: list[Contour] = field(default_factory=list)
    incubation_cycles: float | None = None
    tips: list[TipTable] = field(default_factory=list)
    """By regime, where the life is anchored."""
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
