"""How far along its path the crack can go before the section fails to carry the load."""

from collections.abc import Callable
from dataclasses import replace

from striation.kinetics.path import CrackPath

RESOLUTION = 0.002  # of the crack length; the limit load itself is no more exact than that


def standing_path(path: CrackPath, carries: Callable[[float], bool]) -> CrackPath:
    """The path up to the last segment end at which the section stands. A longer crack is never stronger."""
    if carries(path.final):
        return path
    if not carries(path.initial):
        return replace(path, final=path.initial)
    lengths = path.lengths.tolist()
    standing, fallen = 0, len(lengths) - 1
    while fallen - standing > 1 and lengths[fallen] - lengths[standing] > RESOLUTION * lengths[standing]:
        middle = (standing + fallen) // 2
        standing, fallen = (middle, fallen) if carries(lengths[middle]) else (standing, middle)
    return replace(path, final=lengths[standing])
