"""From a case's keys to a flaw in its part's wall."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from striation.case.keys.geometry import EmbeddedCrackKeys, SurfaceCrackKeys
from striation.case.keys.table import Origin
from striation.case.keys.top_level import CaseKeys, ModelKeys
from striation.kinetics.flaws.wall import Wall
from striation.materials.material import Material
from striation.meshing.outline import polyline
from striation.meshing.section import Section, StressState
from striation.meshing.shapes import wall_plate

PLATE_HEIGHT = 6  # thicknesses, so that the ends are far from the flaw


def plate_section(keys: CaseKeys, materials: Sequence[Material]) -> Section | None:
    """For a plate that has a closed-form K, where the case asks for more than that gives."""
    geometry, model = keys.geometry, keys.model
    more = [
        *(regime.load for regime in keys.regime),
        *(material.toughness_curve for material in materials),
        *(keys.scatter, keys.assessment, keys.crack.shape, model.anchored, keys.crack.centre is not None),
    ]
    if not (isinstance(geometry, SurfaceCrackKeys | EmbeddedCrackKeys) and any(more)):
        return None
    if isinstance(geometry, EmbeddedCrackKeys):
        return wall_plate(-geometry.thickness / 2, geometry.thickness, PLATE_HEIGHT * geometry.thickness, None)
    return wall_plate(0, geometry.thickness, PLATE_HEIGHT * geometry.thickness, geometry.width)


def flaw_shape(keys: CaseKeys, section: Section | None, origin: Origin) -> str | None:
    crack, own = keys.crack, {SurfaceCrackKeys: "surface", EmbeddedCrackKeys: "embedded"}.get(type(keys.geometry))  # type: ignore[arg-type]
    if crack.orientation and not (section and section.state is StressState.AXISYMMETRIC):
        raise origin.error("crack.orientation", "belongs to an axisymmetric part; remove it")
    shape = (crack.shape or own) if section else None
    if crack.shape and not section:
        raise origin.error("crack.shape", "needs a part with a section; give one, or remove it")
    if crack.centre is not None and shape != "embedded":
        raise origin.error("crack.centre", 'belongs to shape = "embedded"; remove it')
    if own and shape and any(load.type == "displacement" for regime in keys.regime for load in regime.load or []):
        raise origin.error("regime", "a displacement needs a height; give an edge-crack-plate with crack.shape")
    return shape


def flaw_fields(keys: CaseKeys, shape: str, section: Section, origin: Origin) -> dict[str, Any]:
    """What a `FlawCase` has beyond any other."""
    crack, span = keys.crack, section.span
    if not crack.initial or crack.half_length is None:
        key = "half_length" if crack.initial else "initial"
        raise origin.error(
            f"crack.{key}", "is missing or zero; a flaw with a shape needs its depth and its half-length"
        )
    for key in crack.given("shape_exponent", "lengths"):
        raise origin.error(f"crack.{key}", "is not used for a flaw that weight functions grow; remove it")
    if section.mouth_length or not all(
        regime.load or not (regime.strain_table or regime.k_table) for regime in keys.regime
    ):
        raise origin.error("crack.shape", "needs loads in every regime, and a part that has no crack of its own")
    from_mirror, to_mirror = (section.boundary[end].name in section.mirrors for end in (0, -1))
    if from_mirror and shape != "embedded":
        raise origin.error("crack.shape", 'the crack starts inside the part, with no face there; use "embedded"')
    centre = None
    if shape == "embedded":
        centre = (0.0 if from_mirror else span if to_mirror else span / 2) if crack.centre is None else crack.centre
        if centre > span:
            raise origin.error("crack.centre", f"counts from the mouth, and can be up to {span:g} mm")
    wall = Wall(span * (1 + (from_mirror or to_mirror)), section.thickness or math.inf, corner=shape == "corner")
    if section.state is StressState.AXISYMMETRIC:
        wall = _curved(wall, section, crack.orientation == "axial", centre, from_mirror)
    if wall.plane != "axial":
        wall = replace(wall, notch=_notch(section))
    if wall.corner and math.isinf(wall.free_width):
        raise origin.error("crack.shape", 'a corner needs geometry.thickness, or orientation = "axial" in a disc')
    centre = centre + span if centre is not None and from_mirror else centre
    return {"shape": shape, "half_length": crack.half_length, "centre": centre, "wall": wall}


def _notch(section: Section) -> tuple[float, float] | None:
    def behind(x: float) -> float:
        return (section.mouth_x - x) * section.growth_direction

    root = section.boundary[0]
    if not root.centre or behind(root.centre[0]) < 0.99 * root.radius:
        return None
    return root.radius, max(behind(x) for x, y in polyline(section.boundary) if y <= 2 * root.radius)


def _curved(wall: Wall, section: Section, axial: bool, centre: float | None, from_axis: bool) -> Wall:
    near, far = section.mouth_x, section.tip_x(section.span)
    radius = section.tip_x(centre or 0)
    around = max(2 * math.pi * radius, 2 * math.sqrt(max(max(near, far) ** 2 - radius**2, 0)) * (centre is not None))
    return replace(
        wall,
        plane="axial" if axial else "circumferential",
        width=2 * section.half_height if axial else around,
        radii=(far, near) if from_axis else (near, far),
    )


def flaw_model(model: ModelKeys, origin: Origin, laws: Iterable[str]) -> ModelKeys:
    """A flaw's tip is not solved, so with an anchor its method is that law."""
    if model.anchored and model.anchor:
        return model.model_copy(update={"method": model.anchor})
    if model.steps_damage:
        known = " or ".join(f'"{name}"' for name in dict.fromkeys([*laws, "generic"]))
        raise origin.error("model.method", f"a flaw with a shape grows by a law; set model.anchor to {known}")
    return model
