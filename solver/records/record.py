"""Loads and heat as they were logged, and the instants at which they are followed."""

from dataclasses import dataclass

import numpy as np

from striation.materials.jit import kernel
from striation.solver.loads.conduction import FIRST_STEP, STEP_GROWTH
from striation.solver.loads.kinds import Load, Rotation
from striation.solver.tensors import Floats, Mask

NOTABLE_CHANGE = 0.03  # of a quantity's range, within one row
FEWEST_STEPS = 8  # in such a row
SPARE_INSTANTS = 400_000  # beyond twice the rows


@dataclass(frozen=True, eq=False)
class RecordedHeat:
    edges: tuple[str, ...]
    """With none, the temperature is the whole body's."""
    temperature: Floats
    film_coefficient: Floats


@dataclass(frozen=True, eq=False)
class LoadRecord:
    """Each array has a value for every time, or one for all. Between the times they are straight."""

    times: Floats
    loads: tuple[Load, ...]
    values: tuple[Floats, ...]
    """A rotation's is its speed in rad/s."""
    heat: tuple[RecordedHeat, ...]
    initial_temperature: float | None
    periodic: bool

    @property
    def conducts(self) -> bool:
        return any(own.edges for own in self.heat)

    def at(self, values: Floats, times: Floats) -> Floats:
        return np.full(len(times), values[0]) if len(values) == 1 else np.asarray(np.interp(times, self.times, values))

    def instants(self, crossing_time: float) -> Floats:
        """The rows' times, and more after a sudden change: the metal and a squared speed do not follow it straight."""
        changing = [
            own
            for own in (*self.values, *(a for h in self.heat for a in (h.temperature, h.film_coefficient)))
            if np.ptp(own)
        ]
        if not (self.heat or (Rotation() in self.loads and len(changing) > 1)):
            return self.times
        sudden = np.zeros(len(self.times) - 1, dtype=np.bool_)
        for own in changing:
            sudden |= np.abs(np.diff(own)) > NOTABLE_CHANGE * np.ptp(own)
        room, first, fewest = (
            np.empty(2 * len(self.times) + SPARE_INSTANTS),
            FIRST_STEP * crossing_time,
            float(FEWEST_STEPS),
        )
        while (count := _divide(self.times, sudden, first, fewest, room)) < 0:
            first, fewest = 4 * first, fewest / 2
        return room[:count].copy()


@kernel
def _divide(rows: Floats, sudden: Mask, first: float, fewest: float, times: Floats) -> int:
    """Fill `times` and count them; −1 if they do not fit."""
    times[0], count, step = rows[0], 1, first
    for row in range(len(sudden)):
        span = rows[row + 1] - rows[row]
        if sudden[row] or (row > 0 and sudden[row - 1]):
            step = min(step, first)
        while True:
            if count == len(times):
                return -1
            step = min(step * STEP_GROWTH, span / fewest if sudden[row] else 1e30)
            last = rows[row + 1] - times[count - 1] <= 1.2 * step
            times[count], count = rows[row + 1] if last else times[count - 1] + step, count + 1
            if last:
                break
    return count
