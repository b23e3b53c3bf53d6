"""The instants of a record at which anything that is judged may be at its worst."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from striation.solver.records.states import RecordStates
from striation.solver.tensors import Floats, Indices

TEMPERATURE_BAND = 3.0  # °C


@dataclass(frozen=True, eq=False)
class KeyInstants:
    instants: Indices
    extreme: Indices
    """The few among them at which a load, a pair of loads or the opening is highest or lowest."""
    gain: float = 1.0
    """Where they alone stand for the record: how much more all its cycles grow a crack than theirs do."""
    minor: tuple[Indices, Floats] | None = None
    """Or else the ends and the counts of cycles that stand for the others."""


def key_instants(states: RecordStates, openings: Floats, places: Floats, by_temperature: bool) -> KeyInstants:
    """`openings` are (crack, instant), roughly as K goes, of cracks whose tips are at `places`."""
    loads = [own / np.ptp(own) for own in states.values.T if np.ptp(own)]
    extreme = {at for own in (*openings, *loads) for at in _ends(own)}
    for count in (2, 3):
        for first, *others in combinations(loads[:4], count):
            for signs in np.ndindex((2,) * len(others)):
                extreme |= _ends(first + sum((1 - 2 * sign) * own for sign, own in zip(signs, others, strict=True)))
    instants = set(extreme)
    shapes = states.shapes.at(places).T.astype(states.heat.dtype) if states.shapes else np.zeros(0)
    for number, opening in enumerate(openings):
        mixes = [
            opening,
            *(opening / max(np.ptp(opening), 1e-300) + sign * own / 2 for own in loads for sign in (-1, 1)),
        ]
        instants |= {int(own.argmax()) for own in mixes}
        if len(shapes):
            instants |= _ends(temperature := states.heat @ shapes[number])
            if by_temperature:  # the toughness changes with it, so the highest K at each counts
                bands = ((temperature - temperature.min()) / TEMPERATURE_BAND).astype(np.int64)
                np.maximum.at(highest := np.full(bands.max() + 1, -np.inf), bands, opening)
                found = np.flatnonzero(opening == highest[bands])
                instants |= set(found[np.unique(bands[found], return_index=True)[1]].tolist())
    return KeyInstants(np.array(sorted(instants)), np.array(sorted(extreme)))


def _ends(course: Floats) -> set[int]:
    return {int(course.argmin()), int(course.argmax())}
