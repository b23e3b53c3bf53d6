"""A checked case, with every file read."""

from dataclasses import dataclass
from operator import itemgetter
from pathlib import Path

import numpy as np

from striation.case.case_keys import ModelKeys
from striation.kinetics.fronts import Front
from striation.kinetics.k_table import KTable
from striation.kinetics.layers import Layers
from striation.kinetics.path import CrackPath
from striation.kinetics.table import StrainTable
from striation.materials.growth import GrowthLaw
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
    load: StressCycle | None
    """None where tables take the place of the solver."""
    strain_table: StrainTable | None
    k_table: KTable | None
    temperature: float
    share: float
    """Of all cycles; the shares of a case add up to one."""


@dataclass(frozen=True, eq=False)
class Case:
    """What `load_case` returns and `run` takes. Its attributes are not part of the public interface."""

    title: str
    section: Section | None
    front: Front | None
    """A crack with a closed-form K, in place of a section."""
    path: CrackPath
    lengths: tuple[float, ...] | None
    material: Material
    layers: Layers[Material]
    """The material and the regions' own, by x."""
    regimes: tuple[Regime, ...]
    model: ModelKeys
    table_files: tuple[Path, ...]

    @property
    def stress_cycles(self) -> list[StressCycle]:
        """The distinct loads to solve for."""
        return list(dict.fromkeys(r.load for r in self.regimes if r.load))

    @property
    def laws(self) -> dict[str, Layers[GrowthLaw]]:
        """The growth laws that every material has and every regime can drive, by method."""
        if not all(regime.load or regime.k_table for regime in self.regimes):
            return {}
        names = set.intersection(*(set(material.growth_laws) for material in self.layers.items))
        if any(regime.k_table and np.isnan(regime.k_table.max_stress).any() for regime in self.regimes):
            names -= {"two-stage"}
        return {
            name: self.layers.map(lambda material: material.growth_laws).map(itemgetter(name)) for name in sorted(names)
        }
