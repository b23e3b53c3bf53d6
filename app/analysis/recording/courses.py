"""Each regime's loads, temperatures and K against time, and the section's fields at the instants that govern."""

import math

import numpy as np

from striation.analysis.flaws.life import FlawOutcome
from striation.analysis.lives.outcome import Outcome
from striation.analysis.result import Course, Record, SectionFields, SectionState
from striation.analysis.solving.plans.logged import LogPlan
from striation.analysis.solving.plans.scheduled import SchedulePlan
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.tasks import SectionTask, TipMesh
from striation.errors import SolveError
from striation.kinetics.flaws.weights import weights
from striation.materials.elasticity import Floats
from striation.meshing.sections.section import StressState
from striation.solver.loads.kinds import Displacement, Force, LoadCycle, Residual, Rotation, Tension

SHOWN_INSTANTS = 150  # of a log, on each side of its highest K
FIELD_SPACING = 60  # elements at the mouth are this many times smaller than the wall


def with_courses(result: Record, main: Outcome, solves: Solves) -> Record:
    plans = solves.plans.scheduled if result.regimes else []
    k = {plan: _k_by_instant(plan, main, solves) for plan in plans}
    courses = {plan.regime.name: _course(plan, *k[plan], main, solves) for plan in plans}
    regimes = [own.model_copy(update={"course": courses.get(own.name)}) for own in result.regimes]
    fields = _fields({plan: own[1][0] for plan, own in k.items()}, solves) if plans else None
    return result.model_copy(update={"regimes": regimes, "section_fields": fields})


def _k_by_instant(plan: SchedulePlan, main: Outcome, solves: Solves) -> tuple[Floats, Floats]:
    """Two crack lengths, and their K as (crack, instant)."""
    if isinstance(main, FlawOutcome):
        flaws, loading = main.track[[0, -1]], main.model.limits.loading
        cells, own = weights(flaws, loading.edges), loading.regimes[plan.case.regimes.index(plan.regime)]
        k = own.k(own.service, cells, loading.wetted(flaws, cells)) + (cells @ own.resting)[..., None]
        return flaws.length, k[[0, 1], flaws.opens_far.astype(int)]
    solved = solves.k.solved[plan.regime]
    columns = _columns(solved.lengths, main)
    return solved.lengths[columns], plan.k_by_instant(solved).T[columns]


def _columns(lengths: Floats, main: Outcome) -> list[int]:
    first = main.life.lengths[0] or np.sqrt(lengths[0] * lengths[-1])
    return [int(np.abs(lengths - own).argmin()) for own in (first, main.life.lengths[-1])]


def _course(plan: SchedulePlan, lengths: Floats, k: Floats, main: Outcome, solves: Solves) -> Course | None:
    cycle, times, section = plan.largest, plan.times, plan.case.section
    fluids = {own.edges: [own.temperature(time) for time in plan.planned.times] for own in plan.regime.schedule.heat}
    if not isinstance(plan, LogPlan) and times is not None and times[-1] < plan.regime.schedule.times[-1]:
        closed = [*range(len(times)), 0]  # the plan leaves out a last instant that repeats the first
        cycle, times, k = (
            cycle.mixed(np.eye(len(times))[closed]),
            np.r_[times, plan.regime.schedule.times[-1]],
            k[:, closed],
        )
        fluids = {edges: [*own, own[0]] for edges, own in fluids.items()}
    if isinstance(plan, LogPlan):
        if isinstance(main, FlawOutcome):
            return None
        solved, states, record = solves.k.solved[plan.regime], plan.states, plan.regime.record
        shown = np.unique(
            np.clip(
                plan.key.instants[k[0].argmax()] + np.arange(-SHOWN_INSTANTS, SHOWN_INSTANTS), 0, len(states.times) - 1
            )
        )
        cycle, times = plan.cycle_at(shown), states.times[shown]
        k = (states.weights(shown) @ solved.service + solved.rest).T[_columns(solved.lengths, main)]
        fluids = {own.edges: record.at(own.temperature, times).tolist() for own in record.heat if own.edges}
    places = {
        "mouth": section.mouth_length,
        f"{lengths[1]:.3g} mm deep": min(lengths[1], section.span),
        "far side": section.span,
    }
    metal = cycle.temperatures(section.places(np.array(list(places.values())))).T.round(1).tolist()
    temperatures = {f"fluid at {', '.join(edges)}": np.round(own, 1).tolist() for edges, own in fluids.items()}
    temperatures |= {f"metal, {name}": own for name, own in zip(places, metal, strict=True)}
    return Course(
        time_s=None if times is None else times.tolist(),
        loads=_loads(plan, cycle),
        temperatures_c=temperatures if plan.regime.heated else {},
        k_mpa_sqrt_m={f"{length:.3g} mm": own.round(3).tolist() for length, own in zip(lengths, k, strict=True)},
    )


def _loads(plan: SchedulePlan, cycle: LoadCycle) -> dict[str, list[float]]:
    loads: dict[str, Floats] = {}
    for load, values in zip(cycle.loads, cycle.values.T, strict=True):
        if isinstance(load, Rotation):
            label, values = "speed (rpm)", np.sqrt(values) * 30 / math.pi
        elif isinstance(load, Residual):
            continue
        else:
            pressed = isinstance(load, Tension) and values.max() <= 0
            unit = "N" if isinstance(load, Force) else "mm" if isinstance(load, Displacement) else "MPa"
            name = "pressure" if pressed else type(load).__name__.lower()
            label, values = (
                f"{name} on {', '.join(plan.case.section.named(load.edges))} ({unit})",
                -values if pressed else values,
            )
        loads[label] = loads.get(label, 0) + values
    return {label: [float(f"{value:.5g}") for value in values] for label, values in loads.items()}


def _fields(k: dict[SchedulePlan, Floats], solves: Solves) -> SectionFields | None:
    top, bottom = max(k, key=lambda plan: k[plan].max()), min(k, key=lambda plan: k[plan].min())
    case, instants = top.case, [(top, int(k[top].argmax())), (bottom, int(k[bottom].argmin()))]
    if case.section.mouth_length:  # a specimen is never without its crack
        return None
    cycles = [plan.largest.mixed(np.eye(1, len(k[plan]), at)) for plan, at in instants]
    edges = tuple(sorted({name for cycle in cycles for name in cycle.heated_edges}))
    mesh = TipMesh(case.section.flat(StressState.PLANE_STRAIN), 0.0, "converged", case.span / FIELD_SPACING, 1, edges)
    try:
        solved = solves.workers.run([SectionTask(mesh, case.solids, cycle) for cycle in cycles])
    except SolveError:  # a picture must not cost the life
        return None
    (points, cells, _), normal = solved[0], case.opening_component
    highest, lowest = (
        SectionState(
            regime=plan.regime.name,
            time_s=None if plan.times is None else plan.times[at],
            temperature_c=cycle.temperatures(points)[0].round(1).tolist() if plan.regime.heated else None,
            stress_mpa=stress[0, :, normal].round(1).tolist(),
        )
        for (plan, at), cycle, (_, _, stress) in zip(instants, cycles, solved, strict=True)
    )
    return SectionFields(points_mm=points.round(4).tolist(), cells=cells.tolist(), highest=highest, lowest=lowest)
