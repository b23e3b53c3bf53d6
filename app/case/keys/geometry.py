"""The keys of a geometry, and the sections of the built-in ones."""

from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from striation.case.keys.table import Keys
from striation.case.keys.values import Length, Point, as_list, between, bounded, unit_of
from striation.case.reading.units import LENGTH
from striation.meshing.sections import shapes
from striation.meshing.sections.section import Edge, Section, StressState

MAX_SIDES = 300
PLATE_HEIGHT = 6
"""The height of a plate with a flaw, in thicknesses. It keeps the ends far from the flaw."""
PlateState = Literal["plane-strain", "plane-stress", "3d"]
Names = Annotated[list[str], BeforeValidator(as_list), Field(min_length=1)]
Bore = Annotated[float, bounded(LENGTH.parse, lambda x: x == 0 or 1e-6 <= x <= 1e6, "must be zero or positive")]


class BuiltInKeys(Keys):
    def section(self) -> Section:
        raise NotImplementedError


class _PlateKeys(BuiltInKeys):
    width: Length
    state: PlateState
    thickness: Length | None = None

    def section(self) -> Section:
        return replace(self._flat(StressState(self.state)), thickness=self.thickness)

    def _flat(self, state: StressState) -> Section:
        raise NotImplementedError


class PlateKeys(_PlateKeys):
    type: Literal["edge-crack-plate", "double-edge-plate", "centre-crack-plate"]
    height: Length
    restrained: bool = False

    @model_validator(mode="after")
    def _can_be_restrained(self) -> Self:
        if self.restrained and self.type != "edge-crack-plate":
            raise ValueError("restrained belongs to an edge-crack-plate; this plate is symmetric and cannot bend")
        if self.restrained and self.state == "3d":
            raise ValueError('restrained needs state = "plane-strain" or "plane-stress"')
        return self

    def _flat(self, state: StressState) -> Section:
        if self.type == "centre-crack-plate":
            return shapes.centre_crack_plate(self.width, self.height, state)
        shape = shapes.edge_crack_plate if self.type == "edge-crack-plate" else shapes.double_edge_plate
        return _with_ends(shape(self.width, self.height, state), self.restrained)


class NotchedPlateKeys(_PlateKeys):
    type: Literal["notched-plate"]
    height: Length
    notch_depth: Length
    notch_radius: Length
    notches: Literal[1, 2] = 1

    @model_validator(mode="after")
    def _fits(self) -> Self:
        _notch_fits("notch", self.notch_depth, self.notch_radius, self.width / self.notches, self.height)
        return self

    def _flat(self, state: StressState) -> Section:
        shape = shapes.edge_crack_plate if self.notches == 1 else shapes.double_edge_plate
        return shape(self.width, self.height, state, (self.notch_depth, self.notch_radius))


class HoledPlateKeys(_PlateKeys):
    type: Literal["holed-plate"]
    height: Length
    hole_radius: Length

    @model_validator(mode="after")
    def _fits(self) -> Self:
        _notch_fits("hole", self.hole_radius, self.hole_radius, self.width / 2, self.height)
        return self

    def _flat(self, state: StressState) -> Section:
        return shapes.centre_crack_plate(self.width, self.height, state, self.hole_radius)


class CompactTensionKeys(_PlateKeys):
    type: Literal["compact-tension"]

    def _flat(self, state: StressState) -> Section:
        return shapes.compact_tension(self.width, state)


class CylinderKeys(BuiltInKeys):
    type: Literal["solid-cylinder"]
    radius: Length
    height: Length

    def section(self) -> Section:
        return shapes.cylinder(self.radius, self.height)


class HollowCylinderKeys(BuiltInKeys):
    type: Literal["hollow-cylinder"]
    radius: Length
    bore_radius: Length
    height: Length
    crack_side: Literal["inner", "outer"]

    @model_validator(mode="after")
    def _has_a_wall(self) -> Self:
        if self.bore_radius >= self.radius:
            raise ValueError("bore_radius leaves no wall; it must be under radius")
        return self

    def section(self) -> Section:
        shape = shapes.cylinder if self.crack_side == "outer" else shapes.cylinder_cracked_inside
        return shape(self.radius, self.height, self.bore_radius)


class GroovedCylinderKeys(BuiltInKeys):
    type: Literal["grooved-cylinder"]
    radius: Length
    bore_radius: Bore = 0.0
    height: Length
    groove_depth: Length
    groove_radius: Length

    @model_validator(mode="after")
    def _fits(self) -> Self:
        _notch_fits("groove", self.groove_depth, self.groove_radius, self.radius - self.bore_radius, self.height)
        return self

    def section(self) -> Section:
        return shapes.cylinder(self.radius, self.height, self.bore_radius, (self.groove_depth, self.groove_radius))


class StepKeys(Keys):
    """One side of an outline, from the point before it."""

    to: Point
    radius: Length | None = None
    turn: Literal["left", "right"] | None = None
    name: str = ""

    @model_validator(mode="after")
    def _whole_arc(self) -> Self:
        if len(self.given("radius", "turn")) == 1:
            raise ValueError('an arc needs both radius and turn = "left" or "right"')
        return self


def as_point(value: Any) -> Any:
    """Read a single number as the x of a point on the crack plane."""
    return value if isinstance(value, list | tuple) else [value, 0]


def as_step(value: Any) -> Any:
    return {"to": value} if isinstance(value, list | tuple) else value


Steps = Annotated[list[Annotated[StepKeys, BeforeValidator(as_step)]], Field(min_length=3, max_length=MAX_SIDES)]


class DrawnSectionKeys(Keys):
    state: Literal["plane-strain", "plane-stress", "axisymmetric", "3d"]
    symmetric: bool = True
    mouth: Annotated[Point, BeforeValidator(as_point)] | None = None
    direction: Annotated[list[Annotated[float, between(-1e6, 1e6)]], Field(min_length=2, max_length=2)] | None = None
    edges: dict[str, Annotated[list[Point], Field(min_length=1)]] = Field(default_factory=dict)
    mirror: Names | None = None
    fixed: Names | None = None
    sliding: Names | None = None
    plane_ends: Names | None = None
    thickness: Length | None = None

    @model_validator(mode="after")
    def _suits_its_kind(self) -> Self:
        if self.symmetric:
            for key in self.given("direction", "fixed", "sliding", "plane_ends"):
                raise ValueError(f"{key} belongs to a whole section; set symmetric = false, or remove it")
            if self.mouth is None:
                raise ValueError("mouth is missing; add it, or give the whole section with symmetric = false")
        elif self.state == "3d":
            raise ValueError('state = "3d" needs a symmetric half; use a plane state')
        if self.direction and not (self.mouth and any(self.direction)):
            raise ValueError("direction needs a mouth, and cannot be [0, 0]")
        return self


class OutlineKeys(DrawnSectionKeys):
    type: Literal["outline"]
    points: Steps
    holes: Annotated[list[Steps], Field(max_length=20)] = Field(default_factory=list)


class CadKeys(DrawnSectionKeys):
    type: Literal["cad"]
    file: str
    unit: Annotated[str, unit_of(LENGTH)] | None = None


class SheetKeys(Keys):
    type: Literal["infinite-sheet"]


class SurfaceCrackKeys(Keys):
    type: Literal["surface-crack-plate"]
    thickness: Length
    width: Length | None = None
    restrained: bool = False

    def section(self, near: float) -> Section:
        """Make the section through the plate's thickness, with its cracked face at x = `near`."""
        plate = shapes.wall_plate(near, self.thickness, PLATE_HEIGHT * self.thickness, self.width)
        return _with_ends(plate, self.restrained)


class EmbeddedCrackKeys(Keys):
    type: Literal["embedded-crack-plate"]
    thickness: Length
    restrained: bool = False

    def section(self, near: float) -> Section:
        """Make the section through the plate's thickness, with its near face at x = `near`."""
        return _with_ends(shapes.wall_plate(near, self.thickness, PLATE_HEIGHT * self.thickness, None), self.restrained)


GeometryKeys = Annotated[
    PlateKeys
    | NotchedPlateKeys
    | HoledPlateKeys
    | CompactTensionKeys
    | CylinderKeys
    | HollowCylinderKeys
    | GroovedCylinderKeys
    | OutlineKeys
    | CadKeys
    | SheetKeys
    | SurfaceCrackKeys
    | EmbeddedCrackKeys,
    Field(discriminator="type"),
]


def _with_ends(plate: Section, restrained: bool) -> Section:
    """Restrained ends stay plane and cannot turn, as in the wall of a cylinder, but they move freely along the load."""
    return replace(plate, plane_ends=(Edge.TOP,)) if restrained else plate


def _notch_fits(what: str, depth: float, radius: float, wall: float, height: float) -> None:
    half_width = radius if depth >= radius else (depth * (2 * radius - depth)) ** 0.5
    if depth >= wall or 2 * half_width >= height:
        raise ValueError(f"the {what} does not fit in the part; make it smaller, or check the part's sizes")
