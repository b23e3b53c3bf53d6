"""Regions of other materials."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from striation.case.building.parts.outlines import loop_of
from striation.case.keys.table import Origin
from striation.case.keys.top_level import CaseKeys, RegionKeys
from striation.kinetics.layers import Layers
from striation.materials.material import Material
from striation.meshing.sections.outline import Loop, lines, polygon, polyline
from striation.meshing.sections.section import Section
from striation.meshing.sizes import is_searching


def with_regions(section: Section, regions: Sequence[RegionKeys], faces: Sequence[Loop], origin: Origin) -> Section:
    """Give a section the outlines of its regions, each of which must lie in the part."""
    loops = []
    for number, region in enumerate(regions, 1):
        loops.append(_region_loop(region, section, faces, origin.inside(f"region[{number}]")))
        if polygon(loops[-1]).intersection(polygon(section.outer)).area < 1e-9 * section.area:
            raise origin.error(f"region[{number}]", "lies outside the part; check its place with `striation mesh`")
    section = replace(section, regions=tuple(loops))
    if not (section.symmetric or is_searching(section)):
        for side in section.from_tip(section.interfaces, 0):
            first, last = sorted([side.start[0], side.end[0]])
            if (
                not side.centre
                and max(abs(side.start[1]), abs(side.end[1])) < 1e-6
                and last > 0
                and first < section.span
            ):
                raise origin.error("region", "a joint lies along the crack's path; move the crack into one material")
    return section


def layers_along_path(section: Section, materials: Sequence[Material]) -> Layers[Material]:
    """Place the materials by crack length."""
    ends = pairwise([section.mouth_length, *section.joints, section.span])
    middles = section.places(np.array([(low + high) / 2 for low, high in ends])) + 1e-9 * section.axes[1]
    return Layers(tuple(materials[index] for index in section.materials_at(middles)), section.joints)


def layers_across_front(
    keys: CaseKeys, materials: Sequence[Material], centre: float, origin: Origin
) -> Layers[Material]:
    """Place the materials by x from the crack's centre. A later region covers an earlier one."""
    if any(region.points or region.at for region in keys.region):
        raise origin.error("region", "in this geometry a region is a layer; give x_min, x_max or both")
    edges = sorted({x for region in keys.region for x in (region.x_min, region.x_max) if math.isfinite(x)})
    if min((high - low for low, high in pairwise(edges)), default=math.inf) < keys.model.transition:
        raise origin.error("model.transition", "is wider than a region; make it narrower")
    covering = list(zip(keys.region, materials[1:], strict=True))[::-1]
    items = [
        next((material for region, material in covering if region.x_min <= low and high <= region.x_max), materials[0])
        for low, high in pairwise([-math.inf, *edges, math.inf])
    ]
    return Layers(tuple(items), tuple(edge - centre for edge in edges), keys.model.transition)


def _region_loop(region: RegionKeys, section: Section, faces: Sequence[Loop], origin: Origin) -> Loop:
    """Return a region's outline, from its points, a face of the CAD file, or its bounds in x."""
    if region.points:
        loop = loop_of(region.points, origin, "points")
        if section.symmetric and min(y for _, y in polyline(loop)) < -1e-9:
            raise origin.error("points", "reach below the crack plane; give only the half above y = 0")
        return loop
    if region.at:
        import shapely

        holding = [face for face in faces if shapely.contains_xy(polygon(face), *region.at)]
        if not holding:
            raise origin.error("at", "picks a face of a CAD file, and is inside none; move it, or give points")
        return min(holding, key=lambda face: polygon(face).area)
    (x, y), top = np.array(polyline(section.outer)).T.tolist(), 2 * section.half_height
    low, high = max(region.x_min, min(x) - top), min(region.x_max, max(x) + top)
    bottom, top = (0.0, top) if section.symmetric else (min(y) - top, max(y) + top)
    return lines((low, bottom), (high, bottom), (high, top), (low, top), (low, bottom))
