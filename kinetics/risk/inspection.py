"""What N(l) says to an inspector."""

from collections.abc import Callable

import numpy as np

from striation.kinetics.life import Life


def cycles_left(life: Life, length: float) -> float:
    return float(life.cycles[-1] - np.interp(length, life.lengths, life.cycles))


def largest_flaw(life: Life, cycles: float, life_of_flaw: Callable[[float], float] | None = None) -> float | None:
    """That lasts these cycles; None if not even the first length does.

    Where N(l) holds the wear of the material ahead, `life_of_flaw` gives the longer life of a flaw in a new part.
    """
    if (spare := life.cycles[-1] - cycles) < 0:
        return None
    low, high = float(np.interp(spare, life.cycles, life.lengths)), float(life.lengths[-1])
    while life_of_flaw and high - low > 1e-3 * high:
        middle = (low + high) / 2
        low, high = (middle, high) if life_of_flaw(middle) >= cycles else (low, middle)
    return low
