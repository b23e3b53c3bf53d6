"""Strokes in any order and direction, joined into loops. Stroke n has the ends 2n and 2n + 1."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from striation.meshing.cad.biarcs import RESOLUTION, rounded
from striation.meshing.cad.curves import MOST_DISTANCE
from striation.meshing.cad.dxf.strokes import Stroke
from striation.meshing.cad.refusals import MAX_SIDES, CadError, place, too_detailed
from striation.meshing.sections.outline import Floats, Loop, Side

_ROUNDING = 5e-5  # mm: about the sixth decimal of an inch
_MOST_SLOPE = 1e-3  # of a line that is level but for rounding
_MOST_GAP = MOST_DISTANCE + RESOLUTION


def joined(strokes: Sequence[Stroke]) -> Iterator[Loop]:
    strokes = _without_duplicates([stroke for stroke in strokes if stroke.length > RESOLUTION])
    if not strokes:
        raise CadError("has no outline in model space; draw one in continuous lines, on a layer that is shown")
    ends = np.array([(end.real, end.imag) for stroke in strokes for end in stroke.points[[0, -1]]])
    partners = _partners(strokes, ends)
    corners = [rounded(complex(*corner)) for corner in _corners(strokes, ends, partners)]
    unused = dict(enumerate(strokes))
    while unused:
        end, loop = 2 * next(iter(unused)), list[Side]()
        while (number := end // 2) in unused:
            sides = unused.pop(number).sides(corners[2 * number], corners[2 * number + 1])
            loop += [side.reversed() for side in reversed(sides)] if end % 2 else sides
            end = partners[end ^ 1]
        if len(loop) < 2:
            raise CadError(f"the curve at {place(corners[end])} encloses nothing; delete it")
        yield tuple(loop)


def _without_duplicates(strokes: Sequence[Stroke]) -> list[Stroke]:
    kept: list[Stroke] = []
    shapes = np.empty((0, 33), dtype=complex)
    for stroke in strokes:
        probes = stroke.probes()
        apart = np.minimum(*(np.abs(shapes - ordered).max(axis=1) for ordered in (probes, probes[::-1])))
        for index in np.flatnonzero(apart < RESOLUTION):
            twin = kept[index]
            if (twin.sweep is None) == (stroke.sweep is None) and abs(twin.length - stroke.length) < RESOLUTION:
                if twin.name and stroke.name and twin.name != stroke.name:
                    raise CadError(
                        f'the side at {place(rounded(probes[len(probes) // 2]))} is drawn on both layers "{twin.name}" '
                        f'and "{stroke.name}", so it has two names; delete one of the two'
                    )
                kept[index] = replace(twin, name=twin.name or stroke.name)
                break
        else:
            kept.append(stroke)
            shapes = np.vstack([shapes, probes])
            if len(kept) > MAX_SIDES:
                raise too_detailed([rounded(other.points[0]) for other in kept])
    return kept


def _partners(strokes: Sequence[Stroke], ends: Floats) -> list[int]:
    """Return, for each end, the end that it meets. The nearest pair up first, so a side shorter than a gap is kept."""
    tree, partners = KDTree(ends), [-1] * len(ends)
    for end, count in zip(ends, tree.query_ball_point(ends, RESOLUTION / 2, return_length=True), strict=True):
        if count > 2:
            raise _branching(end)
    for first, second in sorted(
        tree.query_pairs(_MOST_GAP), key=lambda pair: (np.hypot(*(ends[pair[0]] - ends[pair[1]])), pair)
    ):
        is_speck = first // 2 == second // 2 and strokes[first // 2].length < 2 * _MOST_GAP
        if partners[first] == partners[second] == -1 and not is_speck:
            partners[first], partners[second] = second, first
    if loose := [end for end, partner in zip(ends, partners, strict=True) if partner == -1]:
        if len(tree.query_ball_point(loose[0], _MOST_GAP)) > 2:
            raise _branching(loose[0])
        gaps, _ = KDTree(loose).query(loose, k=2)
        raise CadError(
            f"its outline is open at {place(loose[gaps[:, 1].argmin()])}, {gaps[:, 1].min():.3g} mm from the next "
            f"loose end; close gaps of over {MOST_DISTANCE} mm, and delete stray lines and any that part the section"
        )
    return partners


def _branching(point: Floats) -> CadError:
    return CadError(
        f"its outline branches at {place(point.tolist())}; delete stray and overlapping lines, and any that part the "
        "section (give a region by its points instead)"
    )


def _corners(strokes: Sequence[Stroke], ends: Floats, partners: Sequence[int]) -> Floats:
    """Move each end to its shared corner. Horizontal and vertical lines stay so, and other lines yield to curves."""
    ends = np.where(np.abs(ends) < _ROUNDING, 0.0, ends)
    lengths = np.repeat([stroke.length for stroke in strokes], 2)
    is_line = np.repeat([stroke.sweep == 0 for stroke in strokes], 2)
    indices, corners = np.arange(len(ends)), ends.copy()
    for drawn, settled in zip(ends.T, corners.T, strict=True):
        is_constant = is_line & (np.abs(drawn - drawn[indices ^ 1]) <= np.minimum(_ROUNDING, _MOST_SLOPE * lengths))
        groups = _groups(np.append(indices, indices[is_constant]), np.append(partners, indices[is_constant] ^ 1))
        for end in np.lexsort((lengths, ~is_line, drawn == 0, is_constant)):  # the last of a group prevails
            settled[groups == groups[end]] = drawn[end]
    if (moves := np.abs(corners - ends).max(axis=1)).max() > _MOST_GAP:
        raise CadError(f"the gaps near {place(ends[moves.argmax()])} add up to over {MOST_DISTANCE} mm; close them")
    return corners


def _groups(firsts: NDArray[np.intp], seconds: NDArray[np.intp]) -> NDArray[np.intp]:
    links = coo_array((np.ones(len(firsts)), (firsts, seconds)))
    return np.asarray(connected_components(links.tocsr(), directed=False)[1])
