"""With an anchor the segment is a numerical setting: the width of the slit. This is how it is chosen."""

import math

import numpy as np

from striation.case.keys.top_level import CrackKeys, ModelKeys
from striation.kinetics.path import CrackPath
from striation.meshing.section import Section

SEGMENTS_IN_CRACK = 20
FEWEST_SEGMENTS = 5  # in a crack that is solved, or in any other room around its tip
LONGEST_SEGMENT = 0.5
MOST_SEGMENTS = 200_000  # across the part


def anchored_model(model: ModelKeys, crack: CrackKeys, section: Section) -> ModelKeys:
    """The law holds the closure, so that option has nothing to add."""
    segment = model.segment if model.given("segment") else _segment(model, crack, section)
    return model.model_copy(update={"segment": segment, "closure": False})


def shortest_meshed(model: ModelKeys, path: CrackPath) -> float:
    """It is the same for all flaws under the first crack, and for none, so that their lives rank exactly."""
    least = min(round(FEWEST_SEGMENTS * model.segment, 12), path.final)
    return least if path.initial < model.first_crack else max(least, path.initial)


def _segment(model: ModelKeys, crack: CrackKeys, section: Section) -> float:
    """As long as accuracy allows: a finer slit only strains its root more, and costs time."""
    start = min(max(crack.initial, model.first_crack), crack.final)
    along = np.linspace(start, min(crack.final, section.span), 50).tolist()
    rooms = [section.room(length, interfaces=False) for length in along] + (crack.lengths or [])
    rooms += (np.diff([section.mouth_length, *section.joints, section.span]) / 2).tolist()
    longest = min(start / SEGMENTS_IN_CRACK, min(rooms) / FEWEST_SEGMENTS, LONGEST_SEGMENT)
    longest = max(longest, section.span / MOST_SEGMENTS) * (1 + 1e-9)
    decade = math.floor(math.log10(longest))
    return max(step for digit in (1, 2, 5) if (step := float(f"{digit}e{decade}")) <= longest)
