"""A result in words."""

from collections.abc import Iterator

import numpy as np

from striation.analysis.result import AssessedPoint, Assessment, Decisions, Growth, LifeLeft, LogResult, Record, Scatter

MOST_ROWS = 6
STOPS = {
    "final-length": "The crack reaches its final length. The life holds no safety factor.",
    "arrest": "The crack stops growing. That does not prove the part safe.",
    "collapse": "The section can then no longer carry the load. The life holds no safety factor.",
    "assessment": "The crack then reaches the assessment curve. The life holds no safety factor.",
    "through-wall": "The flaw then gets through the wall. The life holds no safety factor.",
    "fracture": "K then reaches the toughness. The life holds no safety factor.",
}
ENDINGS = {"assessment": "the assessment curve", "through-wall": "through the wall"}
BASES = {
    "measured curve": "a measured curve",
    "several points": "the generic curve through several measured points",
    "one point": "the generic curve through one measured point",
    "modulus": "the modulus alone",
    "calibrated segment": "a calibrated segment",
    "smooth specimens": "smooth specimens alone",
}


def format_cycles(cycles: float) -> str:
    """Four digits at most: no life is known better."""
    rounded = float(f"{cycles:.4g}")
    return f"{rounded:,.0f}".replace(",", " ") if 1000 <= rounded < 1e9 else f"{rounded:.4g}"


def headline(result: Record) -> str:
    return _ending(result.growth, result.stop)


def _ending(growth: Growth, stop: str) -> str:
    first, last = (float(f"{growth.length_mm[end]:.5g}") for end in (0, -1))
    cycles = format_cycles(growth.cycles[-1])
    if stop == "arrest" and last == 0:
        return "No crack forms"
    if stop == "arrest":
        return f"Arrest at {last:g} mm" + (f" after {cycles} cycles" if last > first else ": the crack does not grow")
    if last == first and not growth.cycles[-1]:
        failure = "Past the assessment curve" if stop == "assessment" else stop.capitalize()
        return f"{failure} at the initial {first:g} mm: no life"
    ending = "" if stop == "final-length" else f", then {ENDINGS.get(stop, stop)}"
    return f"{cycles} cycles from {first:g} to {last:g} mm{ending}"


def details(result: Record) -> Iterator[str]:
    """The sentences that follow the headline."""
    if result.years is not None:
        yield f"That is {format_cycles(result.years)} years."
    if result.blocks is not None:
        yield f"That is {format_cycles(result.blocks)} blocks of the {'log' if result.logs else 'history'}."
    for log in result.logs:
        yield from _log(log)
    for own in result.once:
        k = "" if own.k_max_mpa_sqrt_m is None else f", with K at {own.k_max_mpa_sqrt_m:.3g} MPa·√m"
        yield f'The initial crack {"fails under" if own.fails else "stands"} "{own.name}", which comes once{k}.'
    if result.origins:
        worst = result.origins.worst[0]
        edge = f', on "{worst.edge}"' if worst.edge else ""
        yield f"The crack starts at the surface's worst place: ({worst.x_mm:.5g}, {worst.y_mm:.5g}){edge}."
    if result.initiation_cycles is not None:
        cycles = format_cycles(result.initiation_cycles)
        yield f"A first crack of {result.growth.length_mm[1]:g} mm takes {cycles} cycles."
    if result.anchor:
        yield f"Method: {result.method}, anchored on {result.anchor}."
    elif result.segment_mm:
        yield (
            f"Method: {result.method}, with segments of {result.segment_mm:g} mm. "
            "That length is a material parameter, and the life depends strongly on it."
        )
    else:
        yield f"Method: {result.method}."
    if result.rate_basis:
        yield f"The growth rate rests on {BASES[result.rate_basis]}."
    if result.check and result.check.error is not None and result.check.cycles:
        refined = format_cycles(result.check.cycles)
        yield f"Numerical error: {result.check.error:+.1%}; double refinement gives {refined} cycles."
    elif result.check:
        yield f"Double refinement ends in {result.check.stop}."
    if result.governing_depth_mm is not None:
        yield f"The life is shortest {result.governing_depth_mm:g} mm below the free surface."
    if result.incubation_cycles:
        yield f"Incubation takes the first {format_cycles(result.incubation_cycles)} cycles."
    for name, other in result.comparison.items():
        basis = f" on {other.anchor} ({BASES[other.rate_basis]})" if other.anchor and other.rate_basis else ""
        before = f", of which {format_cycles(start)} before it starts" if (start := other.growth.cycles[0]) else ""
        yield f"For comparison, {name}{basis}: {_ending(other.growth, other.stop)}{before}."
    if result.assessment:
        yield from _assessment(result.assessment)
    if result.decisions:
        yield from _decisions(result.decisions, result.growth.length_mm[-1])
    if result.scatter:
        failed = [
            f"{100 * p.probability:g}% by {_or_never(p.cycles)}"
            for p in result.scatter.percentiles
            if p.probability in (0.01, 0.1, 0.5)
        ]
        yield f"Of {result.scatter.samples} sampled parts, these shares fail by these cycles: {', '.join(failed)}."
    if result.scatter and result.decisions and (required := result.decisions.required_cycles):
        curve = result.scatter.failure
        low, share, high = (row[curve.cycles.index(required)] for row in (curve.low, curve.probability, curve.high))
        yield f"The probability of failure in the required life is {share:.2g} (95% bounds {low:.2g} to {high:.2g})."


def _log(log: LogResult) -> Iterator[str]:
    span = f"{log.years:.3g} years" if log.years >= 1 else f"{365.25 * log.years:.3g} days"
    if log.length_at_end_mm is None:
        yield f'The life ends within the {span} of "{log.regime}".'
    else:
        used = "" if log.life_used is None else f", and {100 * log.life_used:.2g}% of its cycles are used"
        yield f'After the {span} of "{log.regime}" the crack is {log.length_at_end_mm:.4g} mm{used}.'
    if log.limit_date:
        yield f"As it repeats, the limit is reached on {log.limit_date[:10]}."


def event_rows(log: LogResult) -> dict[str, list[str]]:
    return {
        "Peak": [own.peak_date or f"{own.peak_s / 3600:.5g} h" for own in log.events],
        "Valley": [own.valley_date or f"{own.valley_s / 3600:.5g} h" for own in log.events],
        "K max (MPa·√m)": [f"{own.k_max_mpa_sqrt_m:.1f}" for own in log.events],
        "K min": [f"{own.k_min_mpa_sqrt_m:.1f}" for own in log.events],
        "Of the growth": [f"{own.share:.1%}" for own in log.events],
    }


def _assessment(found: Assessment) -> Iterator[str]:
    def occasion(own: AssessedPoint) -> str:
        when = f"instant {own.instant}" if own.time_s is None else f"{own.time_s:.4g} s"
        where = "" if own.point == "tip" else f", at its {own.point}"
        place = f"Lr = {own.lr:.2f} and Kr = {own.kr:.2f}"
        return f'{place}, at {when} of "{own.regime}" and {own.temperature_c:.0f} °C{where}'

    reserve = "over 100" if found.load_reserve is None else f"{found.load_reserve:.3g}"
    yield f"By {found.curve}, the initial crack has {occasion(found.initial)}."
    yield f"Its reserve on the primary loads is {reserve}."
    if own := found.critical:
        shape = "" if own.half_length_mm is None else f" by a half-length of {own.half_length_mm:.3g} mm"
        yield f"The critical size is {own.length_mm:.3g} mm{shape}, with {occasion(own)}."
    else:
        yield f"No crack up to {found.track[-1].length_mm:.3g} mm reaches the curve."


def percentile_rows(scatter: Scatter) -> dict[str, list[str]]:
    return {
        "Failed": [f"{100 * row.probability:g}%" for row in scatter.percentiles],
        "Cycles": [_or_never(row.cycles) for row in scatter.percentiles],
        "95% bounds": [f"{_or_never(row.low)} to {_or_never(row.high)}" for row in scatter.percentiles],
    }


def _or_never(cycles: float | None) -> str:
    return "never" if cycles is None else format_cycles(cycles)


def _decisions(decisions: Decisions, last: float) -> Iterator[str]:
    def span(life: LifeLeft) -> str:
        return f"{format_cycles(life.cycles)} cycles" + ("" if life.years is None else f" ({life.years:.3g} years)")

    def shape(half_length: float | None) -> str:
        return "" if half_length is None else f" (with a half-length of {half_length:.3g} mm)"

    safety = f"with a safety factor of {decisions.safety_factor:g}"
    for life in decisions.life_left:
        end = f"{life.final_length_mm or last:.4g} mm" + (
            f", then {ENDINGS.get(life.stop, life.stop)}" if life.stop not in (None, "final-length") else ""
        )
        yield f"A crack of {life.length_mm:g} mm{shape(life.half_length_mm)} has {span(life)} left until {end}."
    if decisions.required_cycles and decisions.largest_flaw_mm is not None:
        required = format_cycles(decisions.required_cycles)
        flaw = f"{decisions.largest_flaw_mm:.3g} mm{shape(decisions.largest_flaw_half_length_mm)}"
        yield f"The largest flaw that lasts {required} cycles, {safety}, is {flaw}."
    if decisions.interval:
        size = f"{decisions.interval.length_mm:g} mm{shape(decisions.interval.half_length_mm)}"
        yield f"If {size} can be detected, inspect every {span(decisions.interval)}, {safety}."


def growth_rows(result: Record) -> dict[str, list[str]]:
    """A few rows of N(l), by column."""
    growth = result.growth
    marks = np.linspace(growth.length_mm[0], growth.length_mm[-1], MOST_ROWS + 1)
    rows = np.unique(np.abs(np.array(growth.length_mm)[:, None] - marks).argmin(axis=0))
    sizes = {"crack": growth.length_mm, **growth.dimensions_mm}
    columns = {
        f"{name.replace('_', ' ').capitalize()} (mm)": [f"{v[row]:.4g}" for row in rows] for name, v in sizes.items()
    }
    return columns | {"Cycles": [format_cycles(growth.cycles[row]) for row in rows]}
