"""The unit of a CAD file, which is never guessed."""

import math
import re

from striation.meshing.cad.refusals import CadError

_MILLIMETRES_BY_INSUNITS = {
    1: 25.4, 2: 304.8, 4: 1.0, 5: 10.0, 6: 1e3, 7: 1e6, 8: 25.4e-6, 9: 0.0254, 10: 914.4, 12: 1e-6, 13: 1e-3, 14: 100.0,
}  # fmt: skip
_MILLIMETRES_BY_PREFIX = {"$": 1e3, ".KILO.": 1e6, ".DECI.": 100.0, ".CENTI.": 10.0, ".MILLI.": 1.0, ".MICRO.": 1e-3}


def drawing_unit(insunits: int, given: float | None) -> float:
    """Return the drawing's unit in mm, from a DXF file's $INSUNITS and the caller's unit."""
    if insunits == 0:
        if given is None:
            raise CadError("states no unit; give geometry.unit, or set the drawing's units ($INSUNITS)")
        return given
    if insunits not in _MILLIMETRES_BY_INSUNITS:
        raise CadError(f"has a unit that is not read ($INSUNITS = {insunits}); save it in mm")
    if given is not None:
        _check_agreement(_MILLIMETRES_BY_INSUNITS[insunits], given)
    return _MILLIMETRES_BY_INSUNITS[insunits]


def check_step_unit(text: str, given: float) -> None:
    """Check `given` against a STEP file's unit. The kernel converts the file itself, and does not say from what."""
    entities = dict(re.findall(r"#(\d+)=([^;]*);", re.sub(r"\s", "", text)))
    assigned = re.findall(r"GLOBAL_UNIT_ASSIGNED_CONTEXT\(\(([^)]*)", "".join(entities.values()))
    units = [entities.get(number, "") for number in set(re.findall(r"\d+", ",".join(assigned)))]
    for stated in [_step_unit(unit, entities) for unit in units if "LENGTH_UNIT" in unit] or [math.nan]:
        if math.isnan(stated):
            raise CadError("is a STEP file, which geometry.unit cannot scale; remove geometry.unit")
        _check_agreement(stated, given)


def _step_unit(unit: str, entities: dict[str, str]) -> float:
    if metric := re.search(r"SI_UNIT\(([^,]*),\.METRE\.", unit):
        return _MILLIMETRES_BY_PREFIX.get(metric[1], math.nan)
    if (converted := re.search(r"CONVERSION_BASED_UNIT\('[^']*',#(\d+)", unit)) and (
        measure := re.search(r"LENGTH_MEASURE\(([-+.\dE]+)\),#(\d+)", entities.get(converted[1], ""))
    ):
        return float(measure[1]) * _step_unit(entities.get(measure[2], ""), entities)
    return math.nan


def _check_agreement(stated: float, given: float) -> None:
    if not math.isclose(stated, given, rel_tol=1e-6):
        raise CadError(
            f"states a unit of {stated:g} mm, but geometry.unit is {given:g} mm; "
            "remove geometry.unit, or correct the file"
        )
