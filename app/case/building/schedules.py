"""From a regime's loads to its schedule."""

import math
from dataclasses import dataclass

import numpy as np

from striation.case.building.parts.edges import free_edges, loaded_edges, sides_named
from striation.case.building.parts.supports import check_supports
from striation.case.building.parts.whole_sections import is_straight
from striation.case.keys import loads as kinds
from striation.case.keys.loads import MAX_INSTANTS, LoadKeys, PathKeys
from striation.case.keys.logs import ChannelKeys
from striation.case.keys.regime import RegimeKeys
from striation.case.keys.table import Origin
from striation.case.reading.regime_tables import load_residual, load_temperatures
from striation.kinetics.cycles.counting import closed_cycles
from striation.kinetics.cycles.histories import NominalCycles
from striation.materials.elasticity import Floats
from striation.meshing.sections.section import Section, StressState
from striation.meshing.sizes import is_searching
from striation.solver.loads.conduction import HeatedEdges
from striation.solver.loads.kinds import Bending, Displacement, Force, Load, Path, Residual, Rotation, Tension
from striation.solver.loads.schedule import Schedule
from striation.solver.loads.temperature import TemperatureField


@dataclass(frozen=True)
class _Clock:
    """The times of a regime's loads. If no times are given anywhere, the loads' values are paired in their order."""

    regime_times: list[float] | None
    timed: bool
    instants: int

    def path(self, keys: PathKeys, name: str, origin: Origin, factor: float = 1.0) -> Path:
        if isinstance(getattr(keys, name), ChannelKeys):
            raise origin.error(name, "is a column, but the regime has no log; add log = { file, time }")
        values = tuple(factor * value for value in getattr(keys, name))
        times = keys.time or self.regime_times or ([] if self.timed else list(map(float, range(self.instants))))
        if len(values) == 1:
            return Path.constant(values[0])
        if len(values) != len(times):
            cure = "give it a time list, or the regime one" if not times else f"give one, or {len(times)}"
            raise origin.error(name, f"has {len(values)} values; {cure}")
        return Path(tuple(times), values)


def load_schedule(keys: RegimeKeys, section: Section, origin: Origin) -> Schedule:
    """Build and check the time histories of a regime's loads and heat."""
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
            fields.append(_temperature_table(load, section, place))
        elif isinstance(load, kinds.TemperatureKeys) and load.edges is None:
            path = clock.path(load, "temperature", place)
            fields.append((np.array(path.times), TemperatureField(np.zeros((1, 2)), np.array([path.values]).T)))
        elif isinstance(load, kinds.TemperatureKeys | kinds.ConvectionKeys):
            film = clock.path(load, "film_coefficient", place) if isinstance(load, kinds.ConvectionKeys) else None
            heat.append(
                HeatedEdges(free_edges(load.edges, section, place), clock.path(load, "temperature", place), film)
            )
        else:
            loads.append(_mechanical(load, clock, section, place))

    paths = [*(path for _, path in loads), *(p for h in heat for p in (h.temperature, h.film_coefficient) if p)]
    series = [*(path.times for path in paths), *(times for times, _ in fields)]
    times = np.unique([time for knots in series if len(knots) > 1 for time in knots] + (keys.time or []))
    _check_heat(keys, heat, len(fields), clock, origin)
    if len(times) > 5 * MAX_INSTANTS:
        raise origin.error(
            "load", f"has {len(times)} different times, over the limit of {5 * MAX_INSTANTS}; give fewer"
        )
    varies = any(np.ptp(path.values) for path in paths) or any(np.ptp(f.values, axis=0).any() for _, f in fields)
    if len(times) < 2 or not (varies or keys.initial_temperature is not None):
        raise origin.error(
            "load", "nothing changes, so there is no cycle; give a load a list of different values, like [0, 400]"
        )
    temperature = fields[0][1].resampled(fields[0][0], times) if fields else keys.temperature
    schedule = Schedule(
        times, clock.timed, tuple(loads), temperature, tuple(heat), keys.initial_temperature, keys.periodic
    )
    values = np.array([[path(time) for _, path in loads] for time in times.tolist()])
    check_supports(section, [load for load, _ in loads], values, origin, "load")
    return schedule


def as_nominal(schedule: Schedule) -> NominalCycles | None:
    """Count the cycles of an end stress that holds several, so that it is solved as a history. Otherwise give None."""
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
    revolved, names = section.state is StressState.AXISYMMETRIC, getattr(keys, "edges", None)
    match keys:
        case kinds.StressKeys(type="tension"):
            return Tension(loaded_edges(names, section, origin)), clock.path(keys, "stress", origin)
        case kinds.StressKeys():
            return Bending(_bent_edges(names, section, origin)), clock.path(keys, "stress", origin)
        case kinds.PressureKeys():
            return Tension(loaded_edges(names, section, origin, crack=True)), clock.path(keys, "pressure", origin, -1)
        case kinds.ForceKeys():
            if not (revolved or section.thickness):
                raise origin.error("force", "needs geometry.thickness; add it")
            usual = ["pin"] if any(side.name == "pin" for side in section.sides) else None
            return Force(loaded_edges(names or usual, section, origin)), clock.path(keys, "force", origin)
        case kinds.DisplacementKeys():
            edges = loaded_edges(names, section, origin)
            sides = sides_named(section, section.named(edges), origin, "edges")
            if section.symmetric and any(min(side.start[1], side.end[1]) <= 0 for side in sides):
                raise origin.error("edges", "reach the crack plane, which cannot move; name edges clear of it")
            return Displacement(edges), clock.path(keys, "displacement", origin)
        case kinds.RotationKeys():
            return Rotation(), clock.path(keys, "speed", origin, math.pi / 30)
        case _:
            assert isinstance(keys, kinds.ResidualKeys)
            return _residual(keys, section, origin), Path.constant(1.0)


def _temperature_table(
    keys: kinds.TemperatureTableKeys, section: Section, origin: Origin
) -> tuple[Floats, TemperatureField]:
    return origin.once("file", lambda: load_temperatures(origin.table(keys), section))


def _bent_edges(names: list[str] | None, section: Section, origin: Origin) -> tuple[str, ...]:
    if section.state is StressState.AXISYMMETRIC or (section.symmetric and section.mirrors):
        raise origin.error("type", "bending breaks this part's symmetry; use a plate with no mirror edge")
    for name in section.named(edges := loaded_edges(names, section, origin)):
        sides = sides_named(section, [name], origin, "edges")
        if section.symmetric and name in section.plane_ends:
            raise origin.error(
                "type", "restrained ends cannot turn, so bending would not act; remove it, or geometry.restrained"
            )
        if name in section.plane_ends:
            raise origin.error("edges", f'"{name}" cannot turn, so bending would not act; take it out of plane_ends')
        if not (all(side.is_level for side in sides) if section.symmetric else is_straight(sides)):
            kind = "edges parallel to the crack plane" if section.symmetric else "straight edges"
            raise origin.error("edges", f"bending acts on {kind}; name those")
    return edges


def _residual(keys: kinds.ResidualKeys, section: Section, origin: Origin) -> Residual:
    if is_searching(section):
        raise origin.error("type", "a residual stress is given along the crack's path; add geometry.mouth")
    points = load_residual(origin.table(keys)) if keys.file else zip(keys.x or [], keys.stress or [], strict=True)
    x, stress = zip(*sorted(points), strict=True)
    first, last = sorted(map(section.tip_x, (section.mouth_length, section.span)))
    if x[-1] < first or x[0] > last:
        raise origin.error("x", f"misses the crack's path, from {first:g} to {last:g} mm in the part's own coordinate")
    return Residual(x, stress)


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
