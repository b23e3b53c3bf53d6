"""Cycles to failure of smooth specimens against the amplitude of strain intensity."""

from dataclasses import dataclass

import numpy as np

from striation.materials.elasticity import Elasticity, Floats
from striation.materials.interpolation import interpolate, polyline

FITTED_CYCLES = (10.0, 1e7)  # the range that strain-life tests usually span
ENDLESS_CYCLES = 1e12  # a fit has no endurance limit; a segment that would last longer takes no damage
_PIECES = 32  # straight pieces that stand for one parabola


@dataclass(frozen=True, eq=False)
class LifeCurve:
    """A strain-life curve, piecewise linear in log-log.

    Below the first amplitude there is no damage. The last piece is extrapolated.
    """

    strain_amplitude: Floats
    cycles: Floats
    tested_amplitudes: tuple[float, float]
    """Damage outside this range is an extrapolation."""

    def damage_per_cycle(self, strain_amplitude: Floats) -> Floats:
        x, y = np.log(self.strain_amplitude), np.log(self.cycles)
        at = np.log(np.maximum(strain_amplitude, self.strain_amplitude[0]))
        return np.where(strain_amplitude < self.strain_amplitude[0], 0.0, np.exp(-polyline(x, y, at)))


@dataclass(frozen=True, eq=False)
class LifeTable:
    temperatures: Floats
    strain_amplitude: Floats
    cycles: Floats
    """Cycles to failure, shaped (temperature, amplitude)."""

    def __post_init__(self) -> None:
        if len(self.strain_amplitude) < 2:
            raise ValueError("give lives at two or more strain amplitudes")
        for name, values in [("temperatures", self.temperatures), ("strain amplitudes", self.strain_amplitude)]:
            if np.any(np.diff(values) <= 0):
                raise ValueError(f"the {name} must rise, with none repeated")
        if self.strain_amplitude[0] <= 0 or self.cycles.min() <= 0:
            raise ValueError("strain amplitudes and cycles must be positive")
        for row, column in np.argwhere(np.diff(self.cycles) >= 0):
            raise ValueError(
                f"at {self.temperatures[row]:g} °C the life goes from {self.cycles[row, column]:g} to "
                f"{self.cycles[row, column + 1]:g} cycles as the amplitude rises; it must fall"
            )

    def curve(self, *temperatures: float, quadratic: bool = False) -> LifeCurve:
        """Return the curve of the shortest lives over a range of temperature.

        N is linear in temperature. Between amplitudes it follows lines, or with `quadratic` parabolas, in log-log.
        """
        amplitude = self.strain_amplitude
        visited = np.clip([*temperatures, *self.temperatures], min(temperatures), max(temperatures))
        cycles = np.array([np.interp(visited, self.temperatures, column).min() for column in self.cycles.T])
        tested = (0.0, float(amplitude[-1]))
        if not quadratic:
            return LifeCurve(amplitude, cycles, tested)
        nodes = np.log(amplitude)
        dense = np.append(np.linspace(nodes[:-1], nodes[1:], _PIECES, endpoint=False, axis=1), nodes[-1])
        dense_cycles = np.exp(interpolate(nodes, np.log(cycles), dense))
        beyond = cycles[-1] ** 2 / cycles[-2]  # past the table both options follow the last chord
        dense_amplitude = np.r_[amplitude[0], np.exp(dense[1:]), amplitude[-1] ** 2 / amplitude[-2]]
        return LifeCurve(dense_amplitude, np.r_[dense_cycles, beyond], tested)


@dataclass(frozen=True)
class CoffinMansonBasquin:
    """ε_a = σ_f′/E·(2N)^b + ε_f′·(2N)^c, in uniaxial strain."""

    elasticity: Elasticity
    fatigue_strength: float
    strength_exponent: float
    fatigue_ductility: float
    ductility_exponent: float

    def strain_amplitude(self, cycles: Floats, strength_left: Floats | float = 1.0) -> Floats:
        """Return the amplitude of strain intensity that gives this life.

        `strength_left` scales σ_f′ for mean stress.
        """
        stress = strength_left * self.fatigue_strength * (2 * cycles) ** self.strength_exponent
        plastic = self.fatigue_ductility * (2 * cycles) ** self.ductility_exponent
        return self.elasticity.strain_intensity(stress / self.elasticity.young_modulus + plastic, stress)

    def curve(self, *temperatures: float, quadratic: bool = False) -> LifeCurve:
        """Return the life curve. The constants hold at one temperature, so both arguments are ignored."""
        cycles = np.geomspace(ENDLESS_CYCLES, 0.01, 281)
        high, low = self.strain_amplitude(np.array(FITTED_CYCLES))
        return LifeCurve(self.strain_amplitude(cycles), cycles, (float(low), float(high)))
