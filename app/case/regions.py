"""Regions of other materials."""

import math
from itertools import pairwise

from striation.case.case_keys import CaseKeys
from striation.case.keys import Origin
from striation.case.material import load_material
from striation.kinetics.layers import Layers
from striation.materials.material import Material


def load_layers(keys: CaseKeys, base: Material, origin: Origin) -> Layers[Material]:
    """A later region covers an earlier one."""
    materials = [
        load_material(region.material, origin.inside(f"region[{number}]"), keys.model)
        for number, region in enumerate(keys.region, 1)
    ]
    edges = sorted({x for region in keys.region for x in (region.x_min, region.x_max) if math.isfinite(x)})
    if keys.model.transition and min((b - a for a, b in pairwise(edges)), default=math.inf) < keys.model.transition:
        raise origin.error("model.transition", "is wider than a region; make it narrower")
    covering = list(zip(keys.region, materials, strict=True))[::-1]
    items = [
        next((material for region, material in covering if region.x_min <= low and high <= region.x_max), base)
        for low, high in pairwise([-math.inf, *edges, math.inf])
    ]
    return Layers(tuple(items), tuple(edges), keys.model.transition)
