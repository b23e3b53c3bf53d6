"""A result in words."""

from collections.abc import Iterator

import numpy as np

from striation.analysis.result import Growth, Record

MOST_ROWS = 6
STOPS = {
    "final-length": "The crack reaches its final length. The life holds no safety factor.",
    "arrest": "The crack stops growing. That does not prove the part safe.",
    "collapse": "The section can then no longer carry the load. The life holds no safety factor.",
    "fracture": "K then reaches the toughness. The life holds no safety factor.",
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
    if last == first:
        return f"{stop.capitalize()} at the initial {first:g} mm: no life"
    ending = "" if stop == "final-length" else f", then {stop}"
    return f"{cycles} cycles from {first:g} to {last:g} mm{ending}"


def details(result: Record) -> Iterator[str]:
    """The sentences that follow the headline."""
    if result.years is not None:
        yield f"That is {format_cycles(result.years)} years."
    if result.blocks is not None:
        yield f"That is {format_cycles(result.blocks)} blocks of the history."
    if result.initiation_cycles is not None:
        yield f"A first crack of {result.segment_mm:g} mm takes {format_cycles(result.initiation_cycles)} cycles."
    if result.segment_mm:
        yield (
            f"Method: {result.method}, with segments of {result.segment_mm:g} mm. "
            "That length is a material parameter, and the life depends strongly on it."
        )
    else:
        yield f"Method: {result.method}."
    if result.check and result.check.error is not None and result.check.cycles:
        refined = format_cycles(result.check.cycles)
        yield f"Numerical error: {result.check.error:+.1%}; double refinement gives {refined} cycles."
    elif result.check:
        yield f"Double refinement ends in {result.check.stop}."
    if result.incubation_cycles:
        yield f"Incubation takes the first {format_cycles(result.incubation_cycles)} cycles."
    for name, other in result.comparison.items():
        yield f"For comparison, {name}: {_ending(other.growth, other.stop)}."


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
