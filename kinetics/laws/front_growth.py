"""Growth of a front with several moving points.

The variable of integration is the fastest point's relative advance, not cycles, so that the steps stay even
as the rate runs to infinity at fracture.
"""

from dataclasses import dataclass

import numpy as np

from striation.kinetics.laws.fronts import Front
from striation.kinetics.laws.path_growth import ENDLESS_RATE
from striation.kinetics.layers import Layers
from striation.kinetics.life import Life, Stop
from striation.materials.elasticity import Floats
from striation.materials.growth.law import GrowthLaw, KCycle

STEP = 0.003
FIRST_STEP = 1e-7  # a rate that starts just above a threshold changes fastest at the very start
LARGEST_SIZE = 1e7  # mm: a crack that only lengthens has stopped growing toward its final size


@dataclass(frozen=True, eq=False)
class RemoteCycles:
    """The kinds of cycle of the remote stress."""

    max_stress: Floats
    min_stress: Floats
    shares: Floats
    coldest: Floats
    hottest: Floats

    def on(self, front: Front, sizes: Floats) -> KCycle:
        high, low, unit_k = self.max_stress[:, None], self.min_stress[:, None], np.maximum(front.unit_k(sizes), 0)
        return KCycle(high * unit_k, low * unit_k, sizes, high, self.coldest[:, None], self.hottest[:, None])

    def rates(self, front: Front, sizes: Floats, laws: Layers[GrowthLaw]) -> Floats:
        """At each moving point, per cycle of all kinds."""
        return np.asarray(self.shares @ laws.rate(self.on(front, sizes), front.positions(sizes)))


@dataclass(frozen=True, eq=False)
class FrontLife(Life):
    sizes: Floats
    """(step, moving point)"""


def grow_front(front: Front, final: float, loads: RemoteCycles, laws: Layers[GrowthLaw]) -> FrontLife:
    """`laws` are placed by x."""

    def speeds(sizes: Floats) -> Floats:
        return front.advance(sizes, loads.rates(front, sizes, laws))

    def slope(state: Floats) -> Floats:
        """The state is the sizes, then the cycles."""
        speed = speeds(state[:-1])
        return np.asarray(np.append(speed, 1) / (np.maximum(speed, ENDLESS_RATE) / state[:-1]).max())

    def stop_at(sizes: Floats) -> Stop | None:
        if np.any(loads.max_stress.max() * front.unit_k(sizes) >= laws.toughness(front.positions(sizes))):
            return "fracture"
        if front.length(sizes) >= final:
            return "final-length"
        return "arrest" if speeds(sizes).max() < 2 * ENDLESS_RATE or sizes.max() > LARGEST_SIZE else None

    def runge_kutta(state: Floats, step: float) -> Floats:
        k1 = slope(state)
        k2 = slope(state + step / 2 * k1)
        k3 = slope(state + step / 2 * k2)
        return np.asarray(state + step / 6 * (k1 + 2 * k2 + 2 * k3 + slope(state + step * k3)))

    states, step = [np.append(front.start, 0.0)], FIRST_STEP
    stop = stop_at(front.start)
    while stop is None:
        state = runge_kutta(states[-1], step)
        stop = stop_at(state[:-1])
        if stop and step > FIRST_STEP:  # close in on the stop
            stop, step = None, step / 4
        else:
            states.append(state)
            step = min(1.3 * step, STEP)
    sizes, cycles = np.array(states)[:, :-1], np.array(states)[:, -1]
    cycles[1:] += min(law.incubation_cycles for law in laws.items)
    return FrontLife(np.minimum([front.length(row) for row in sizes], final), cycles, stop, sizes)
