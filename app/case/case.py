"""A checked case, with every file read."""

from dataclasses import dataclass
from pathlib import Path

from striation.case.case_keys import ModelKeys
from striation.kinetics.path import CrackPath
from striation.kinetics.table import StrainTable
from striation.materials.material import Material
from striation.meshing.section import Section


@dataclass(frozen=True)
class StressCycle:
    """The uniform stress on the ends of the part."""

    max_stress: float
    ratio: float

    @property
    def min_stress(self) -> float:
        return self.ratio * self.max_stress


@dataclass(frozen=True, eq=False)
class Regime:
    name: str
    load: StressCycle | StrainTable
    temperature: float
    share: float
    """Of all cycles; the shares of a case add up to one."""


@dataclass(frozen=True, eq=False)
class Case:
    """What `load_case` returns and `run` takes. Its attributes are not part of the public interface."""

    title: str
    section: Section | None
    path: CrackPath
    lengths: tuple[float, ...] | None
    material: Material
    regimes: tuple[Regime, ...]
    model: ModelKeys
    table_files: tuple[Path, ...]

    @property
    def stress_cycles(self) -> list[StressCycle]:
        """The distinct loads to solve for."""
        return list(dict.fromkeys(r.load for r in self.regimes if isinstance(r.load, StressCycle)))
