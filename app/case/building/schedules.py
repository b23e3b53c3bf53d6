"""From a regime's loads to its schedule."""

import math
from dataclasses import dataclass

import numpy as np

from striation.case.building.outlines import sides_named
from striation.case.keys import loads as kinds
from striation.case.keys.loads import MAX_INSTANTS, LoadKeys, PathKeys
from striation.case.keys.regime import RegimeKeys
from striation.case.keys.table import Origin
from striation.case.reading.regime_tables import load_residual, load_temperatures
from striation.kinetics.cycles.counting import NominalCycles, closed_cycles
from striation.meshing.outline import polygon
from striation.meshing.section import Edge, Section, StressState
from striation.solver.loads.conduction import HeatedEdges
from striation.solver.loads.kinds import Bending, Displacement, Force, Load, Path, Residual, Rotation, Tension
from striation.solver.loads.schedule import Schedule
from striation.solver.loads.temperature import TemperatureField


@dataclass(frozen=True)
class _Clock:
    """With no times anywhere, the values of all loads go together in order."""

    regime_times: list[float] | None
    timed: bool
    instants: int

    def path(self, keys: PathKeys, name: str, origin: Origin, factor: float = 1.0) -> Path:
        values = tuple(factor * value for value in getattr(keys, name))
        times = keys.time or self.regime_times or ([] if self.timed else list(map(float, range(self.instants))))
        if len(values) == 1:
            return Path.constant(values[0])
        if len(values) != len(times):
            cure = "give it a time list, or the regime one" if not times else f"give one, or {len(times)}"
            raise origin.error(name, f"has {len(values)} values; {cure}")
        return Path(tuple(times), values)


def load_schedule(keys: RegimeKeys, section: Section, origin: Origin) -> Schedule:
    given = [(origin.inside(f"load[{number}]"), load) for number, load in enumerate(keys.load or [], 1)]
    if keys.max_stress and keys.ratio is not None:
        if (beside := _clock(keys, [load for _, load in given])).timed or beside.instants > 1:
            raise origin.error(
                "max_stress", 'has no phase against loads that vary; give it as a "tension" load with a list'
            )
        given.append((origin, kinds.StressKeys(type="tension", stress=[keys.max_stress, keys.ratio * keys.max_stress])))
    clock = _clock(keys, [load for _, load in given])
    loads, heat, fields = [], [], []
    for place, load in given:
        if isinstance(load, kinds.TemperatureTableKeys):
            fields.append(load_temperatures(place.table(load), section))
        elif isinstance(load, kinds.TemperatureKeys) and load.edges is None:
            path = clock.path(load, "temperature", place)
            fields.append((np.array(path.times), TemperatureField(np.zeros((1, 2)), np.array([path.values]).T)))
        elif isinstance(load, kinds.TemperatureKeys | kinds.ConvectionKeys):
            film = clock.path(load, "film_coefficient", place) if isinstance(load, kinds.ConvectionKeys) else None
            heat.append(HeatedEdges(_edges(load.edges, section, place), clock.path(load, "temperature", place), film))
        else:
            loads.append(_mechanical(load, clock, section, place))

    paths = [*(path for _, path in loads), *(p for h in heat for p in (h.temperature, h.film_coefficient) if p)]
    series = [*(path.times for path in paths), *(times for times, _ in fields)]
    times = np.unique([time for own in series if len(own) > 1 for time in own] + (keys.time or []))
    _check_heat(keys, heat, len(fields), clock, origin)
    if len(times) > 5 * MAX_INSTANTS:
        raise origin.error(
            "load", f"has {len(times)} different times, over the limit of {5 * MAX_INSTANTS}; give fewer"
        )
    varies = any(np.ptp(path.values) for path in paths) or any(np.ptp(f.values, axis=0).any() for _, f in fields)
    if len(times) < 2 or not (varies or keys.initial_temperature is not None):
        raise origin.error("load", "nothing changes, so there is no cycle; give a load a list of different values")
    temperature = fields[0][1].resampled(fields[0][0], times) if fields else keys.temperature
    schedule = Schedule(
        times, clock.timed, tuple(loads), temperature, tuple(heat), keys.initial_temperature, keys.periodic
    )
    _check_supports(schedule, section, origin)
    return schedule


def as_nominal(schedule: Schedule) -> NominalCycles | None:
    """A stress on the ends alone that holds several cycles is a short history, and is solved as one."""
    if schedule.timed or schedule.heated or any(load != Tension() for load, _ in schedule.loads):
        return None
    stress = np.array([sum(path(time) for _, path in schedule.loads) for time in schedule.times])
    return NominalCycles.of_block(stress) if len(closed_cycles(stress)) > 1 else None


def _clock(keys: RegimeKeys, loads: list[LoadKeys]) -> _Clock:
    moving = [load for load in loads if isinstance(load, PathKeys)]
    timed = bool(keys.time) or any(load.time for load in moving)
    timed |= any(isinstance(load, kinds.TemperatureTableKeys) for load in loads)
    lists = [value for load in moving for name, value in load if isinstance(value, list) and name != "edges"]
    return _Clock(keys.time, timed, max(map(len, lists), default=1))


def _mechanical(keys: LoadKeys, clock: _Clock, section: Section, origin: Origin) -> tuple[Load, Path]:
    revolved = section.state is StressState.AXISYMMETRIC
    match keys:
        case kinds.StressKeys(type="tension"):
            return Tension(_edges(keys.edges, section, origin)), clock.path(keys, "stress", origin)
        case kinds.StressKeys():
            if revolved or section.mirrors:
                raise origin.error("type", "bending breaks this part's symmetry; use a plate with no mirror edge")
            if not all(side.is_level for side in sides_named(section, keys.edges, origin, "edges")):
                raise origin.error("edges", "bending acts on edges parallel to the crack plane; name those")
            return Bending(_edges(keys.edges, section, origin)), clock.path(keys, "stress", origin)
        case kinds.PressureKeys():
            return Tension(_edges(keys.edges, section, origin, crack=True)), clock.path(keys, "pressure", origin, -1)
        case kinds.ForceKeys():
            if not (revolved or section.thickness):
                raise origin.error("force", "needs geometry.thickness; add it")
            usual = "pin" if any(side.name == "pin" for side in section.sides) else Edge.TOP
            return Force(_edges(keys.edges or [usual], section, origin)), clock.path(keys, "force", origin)
        case kinds.DisplacementKeys():
            if any(min(s.start[1], s.end[1]) <= 0 for s in sides_named(section, keys.edges, origin, "edges")):
                raise origin.error("edges", "reach the crack plane, which cannot move; name edges clear of it")
            return Displacement(_edges(keys.edges, section, origin)), clock.path(keys, "displacement", origin)
        case kinds.RotationKeys():
            if not (revolved or _balanced(section)):
                raise origin.error(
                    "type",
                    "rotation needs an axisymmetric part, or a plane one that is balanced about the origin: with its "
                    "centre there, or a mirror edge at x = 0",
                )
            return Rotation(), clock.path(keys, "speed", origin, math.pi / 30)
        case _:
            assert isinstance(keys, kinds.ResidualKeys)
            points = (
                load_residual(origin.table(keys)) if keys.file else zip(keys.x or [], keys.stress or [], strict=True)
            )
            x, stress = zip(*sorted(points), strict=True)
            if x[-1] < min(section.mouth_x, section.tip_x(section.span)) or x[0] > max(
                section.mouth_x, section.tip_x(section.span)
            ):
                raise origin.error("x", "misses the crack's path; x is the part's own coordinate, or its radius")
            return Residual(x, stress), Path.constant(1.0)


def _balanced(section: Section) -> bool:
    if section.state is StressState.SOLID:
        return False
    if section.mirrors:
        return all(side.start[0] == 0 for side in section.sides if side.name in section.mirrors)
    body = polygon(section.boundary)
    for hole in section.holes:
        body = body.difference(polygon(hole))
    return bool(abs(body.centroid.x) < 1e-4 * section.half_height)


def _edges(names: list[str] | None, section: Section, origin: Origin, crack: bool = False) -> tuple[str, ...]:
    sides_named(section, [name for name in names or [] if not (crack and name == Edge.CRACK)], origin, "edges")
    for name in set(names or []) & set(section.mirrors):
        raise origin.error("edges", f'"{name}" is an axis or a plane of symmetry, and takes no load; remove it')
    return tuple(sorted(set(map(str, names or []))))


def _check_heat(keys: RegimeKeys, heat: list[HeatedEdges], fields: int, clock: _Clock, origin: Origin) -> None:
    if fields + bool(heat) > 1:
        raise origin.error("load", "sets the temperature twice; give heated edges, or one whole temperature field")
    if (fields or heat) and keys.given("temperature"):
        raise origin.error("temperature", "is not used where loads set the temperature; remove it")
    if keys.initial_temperature is not None and not (heat and clock.timed):
        raise origin.error("initial_temperature", "belongs to heated edges with a time list; remove it")
    names = [name for condition in heat for name in condition.edges]
    if len(set(names)) < len(names):
        raise origin.error("load", "an edge has two heat conditions; remove one")


def _check_supports(schedule: Schedule, section: Section, origin: Origin) -> None:
    moved = [name for load, _ in schedule.loads if isinstance(load, Displacement) for name in load.edges]
    pulled = [
        name for load, _ in schedule.loads if not isinstance(load, Displacement) for name in getattr(load, "edges", ())
    ]
    for name in moved:
        if moved.count(name) > 1 or name in pulled:
            raise origin.error("load", f'edge "{name}" has a displacement and another load; remove one')
    if section.mirrors or section.state is StressState.AXISYMMETRIC:
        return
    for time in schedule.times.tolist():
        net = scale = 0.0
        for load, path in schedule.loads:
            for side in section.boundary:
                if isinstance(load, Tension) and side.name in load.edges:
                    net, scale = net + path(time) * (side.end[1] - side.start[1]), scale + abs(path(time)) * side.length
        if abs(net) > 1e-4 * scale:
            raise origin.error(
                "load", "the part is unsupported against a net force along x; balance it, or name a mirror edge"
            )
