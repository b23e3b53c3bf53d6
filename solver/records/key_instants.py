"""The instants of a record at which anything that is judged may be at its worst."""

from collections.abc import Sequence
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


def key_instants(states: RecordStates, openings: Floats, places: Floats, kinks: Sequence[float]) -> KeyInstants:
    """Pick the instants. `openings` are (crack, instant), roughly as K goes, of cracks whose tips are at `places`.

    `kinks` are the temperatures of the toughness table, if there is one.
    """
    loads = [values / np.ptp(values) for values in states.values.T if np.ptp(values)]
    extreme = {at for history in (*openings, *loads) for at in _ends(history)}
    for count in (2, 3):
        for first, *others in combinations(loads[:4], count):
            for signs in np.ndindex((2,) * len(others)):
                extreme |= _ends(first + sum((1 - 2 * sign) * load for sign, load in zip(signs, others, strict=True)))
    instants = set(extreme)
    for opening, place in zip(openings, places, strict=True):
        scaled = opening / max(np.ptp(opening), 1e-300)
        instants |= {int((scaled + sign * load / 2).argmax()) for load in loads for sign in (-1, 1)}
        if (temperature := temperature_history(states, place)) is not None:
            instants |= _ends(temperature) | (_nearest_to_fracture(opening, temperature, kinks) if kinks else set())
    return KeyInstants(np.array(sorted(instants)), np.array(sorted(extreme)))


def temperature_history(states: RecordStates, place: Floats) -> Floats | None:
    """Return the temperature of one point at every instant, or None if the record has no heat."""
    return states.heat @ states.shapes.at(place[None])[:, 0].astype(states.heat.dtype) if states.shapes else None


def _nearest_to_fracture(opening: Floats, temperature: Floats, kinks: Sequence[float]) -> set[int]:
    """Pick the highest opening in each band of temperature, and the two instants around the highest at each kink."""
    bands = ((temperature - temperature.min()) / TEMPERATURE_BAND).astype(np.int64)
    np.maximum.at(highest := np.full(bands.max() + 1, -np.inf), bands, opening)
    found = np.flatnonzero(opening == highest[bands])
    instants = set(found[np.unique(bands[found], return_index=True)[1]].tolist())
    for kink in kinks:
        if len(before := np.flatnonzero((temperature[:-1] - kink) * (temperature[1:] - kink) < 0)):
            way = (kink - temperature[before]) / (temperature[before + 1] - temperature[before])
            worst = int(before[np.argmax(opening[before] + way * (opening[before + 1] - opening[before]))])
            instants |= {worst, worst + 1}
    return instants


def _ends(history: Floats) -> set[int]:
    return {int(history.argmin()), int(history.argmax())}
