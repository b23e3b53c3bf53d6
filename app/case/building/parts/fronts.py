"""From a case's keys to a crack with a closed-form K."""

import math

from striation.case.checks.sizes import check_shape
from striation.case.keys.geometry import EmbeddedCrackKeys, SheetKeys, SurfaceCrackKeys
from striation.case.keys.table import Origin
from striation.case.keys.top_level import CaseKeys
from striation.kinetics.laws.fronts import EmbeddedCrack, Front, SurfaceCrack, ThroughCrack


def load_front(keys: CaseKeys, origin: Origin) -> Front | None:
    geometry, crack = keys.geometry, keys.crack
    if not isinstance(geometry, EmbeddedCrackKeys) and crack.given("shape_exponent"):
        raise origin.error("crack.shape_exponent", "belongs to an embedded-crack-plate; remove it")
    if not isinstance(geometry, SurfaceCrackKeys | EmbeddedCrackKeys):
        if crack.half_length:
            raise origin.error("crack.half_length", "belongs to a crack with a shape; add crack.shape, or remove it")
        return ThroughCrack(crack.initial) if isinstance(geometry, SheetKeys) else None

    if not crack.initial:
        raise origin.error("crack.initial", "is missing or zero; this geometry needs a crack")
    if crack.half_length is None:
        raise origin.error("crack.half_length", "is missing; add the crack's half-length along the plate")
    deepest = geometry.thickness / (1 if isinstance(geometry, SurfaceCrackKeys) else 2)
    if crack.final > deepest:
        raise origin.error("crack.final", f"is past the plate's surface; it can be up to {deepest:g} mm")
    front = (
        SurfaceCrack(crack.initial, crack.half_length, geometry.thickness, geometry.width or math.inf)
        if isinstance(geometry, SurfaceCrackKeys)
        else EmbeddedCrack(crack.initial, crack.half_length, crack.shape_exponent, geometry.thickness)
    )
    check_shape(front, origin, "crack.half_length")
    return front
