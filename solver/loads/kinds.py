"""The kinds of load, and a cycle of them. A load's value, in the unit that its class names, scales its pattern."""

from dataclasses import dataclass, replace

import numpy as np

from striation.meshing.sections.section import Edge
from striation.solver.loads.temperature import SplicedField, TemperatureField
from striation.solver.tensors import Floats


@dataclass(frozen=True)
class Tension:
    """MPa along the outward normal; a pressure is a negative one."""

    edges: tuple[str, ...] = (Edge.ENDS,)


@dataclass(frozen=True)
class Bending:
    """MPa at the end of the edges nearer the mouth, falling linearly to its opposite at the other end."""

    edges: tuple[str, ...] = (Edge.ENDS,)


@dataclass(frozen=True)
class Force:
    """N on the whole part, spread evenly over the edges, or borne by a hole as from a pin.

    In a half model it acts along y. In a whole section each edge takes it in full, and is pulled outward.
    """

    edges: tuple[str, ...]


@dataclass(frozen=True)
class Displacement:
    """mm along y, from the crack plane; in a whole section, along the outward normal."""

    edges: tuple[str, ...]


@dataclass(frozen=True)
class Rotation:
    """(rad/s)² about the axis; of a plane part, about the normal through the origin."""


@dataclass(frozen=True)
class Residual:
    """A factor on the stress normal to the crack's plane that the uncracked part holds."""

    x: tuple[float, ...]
    stress: tuple[float, ...]

    def at(self, x: Floats) -> Floats:
        return np.asarray(np.interp(x, self.x, self.stress))


Load = Tension | Bending | Force | Displacement | Rotation | Residual
Secondary = Displacement | Residual
"""Yielding relieves these, as it does thermal stress, so they cannot bring collapse."""


@dataclass(frozen=True)
class Path:
    """A value against time: straight between its times, and held beyond them."""

    times: tuple[float, ...]
    values: tuple[float, ...]

    @classmethod
    def constant(cls, value: float) -> "Path":
        return cls((0.0,), (value,))

    def __call__(self, time: float) -> float:
        return float(np.interp(time, self.times, self.values))


@dataclass(frozen=True, eq=False)
class LoadCycle:
    """Instants joined by straight lines, the last to the first."""

    loads: tuple[Load, ...]
    values: Floats
    """(instant, load)"""
    temperature: TemperatureField | SplicedField | float
    """A single one selects the material's properties, and strains nothing."""
    heated_edges: tuple[str, ...] = ()
    thermal_scale: tuple[float, float] | None = None
    """A factor on the thermal strain, and the temperature whose strain it leaves as it is."""

    @classmethod
    def of_end_stress(cls, max_stress: float, min_stress: float, temperature: float = 20.0) -> "LoadCycle":
        return cls((Tension(),), np.array([[max_stress], [min_stress]], dtype=np.float64), temperature)

    @property
    def heated(self) -> bool:
        return isinstance(self.temperature, TemperatureField | SplicedField)

    @property
    def field(self) -> TemperatureField | SplicedField:
        if isinstance(self.temperature, TemperatureField | SplicedField):
            return self.temperature
        return TemperatureField.uniform(self.temperature, len(self.values))

    def mixed(self, weights: Floats) -> "LoadCycle":
        """New instants, each a weighted sum of the old."""
        temperature = self.field.mixed(weights) if self.heated else self.temperature
        return replace(self, values=weights @ self.values, temperature=temperature)

    @property
    def face_pressure(self) -> Floats:
        """On the crack's faces, by instant."""
        wetting = [float(isinstance(load, Tension) and Edge.CRACK in load.edges) for load in self.loads]
        return np.asarray(-self.values @ np.array(wetting))

    def followed_by(self, other: "LoadCycle") -> "LoadCycle":
        """A load that one of the two lacks is zero in it."""
        loads = tuple(dict.fromkeys([*self.loads, *other.loads]))
        values = np.zeros((len(self.values) + len(other.values), len(loads)))
        for own, rows in zip((self, other), np.split(values, [len(self.values)]), strict=True):
            for load, column in zip(own.loads, own.values.T, strict=True):
                rows[:, loads.index(load)] += column
        plain = not self.heated and self.temperature == other.temperature
        temperature = self.temperature if plain else SplicedField((self.field, other.field), np.eye(len(values)))
        edges = tuple(sorted({*self.heated_edges, *other.heated_edges}))
        return LoadCycle(loads, values, temperature, edges, self.thermal_scale or other.thermal_scale)

    @property
    def primary(self) -> "LoadCycle":
        """Without what yielding relieves. A displaced edge stays held."""
        values = self.values * [not isinstance(load, Secondary) for load in self.loads]
        steady = float(self.temperatures(np.zeros((1, 2))).mean())
        return replace(self, values=values, temperature=steady, thermal_scale=None)

    @property
    def by_unit(self) -> tuple["LoadCycle", Floats]:
        """Each load alone, and the weights that give this cycle's instants from those, if it has no heat."""
        sizes = np.abs(self.values).max(axis=0).clip(1e-30)  # a unit of some loads is lost in the solver's tolerance
        return replace(self, values=np.diag(sizes)), self.values / sizes

    @property
    def is_end_stress(self) -> bool:
        return self.loads == (Tension(),) and not self.heated

    def temperatures(self, points: Floats) -> Floats:
        """(instant, point)"""
        return self.field.at(points)
