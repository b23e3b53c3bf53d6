"""A result in words."""

from striation.analysis.result import Result


def format_cycles(cycles: float) -> str:
    """Four digits at most: no life is known better."""
    rounded = float(f"{cycles:.4g}")
    return f"{rounded:,.0f}".replace(",", " ") if 1000 <= rounded < 1e9 else f"{rounded:.4g}"


def headline(result: Result) -> str:
    first, last = result.growth.length_mm[0], result.growth.length_mm[-1]
    cycles = format_cycles(result.growth.cycles[-1])
    if result.stop == "arrest":
        return f"Arrest at {last:g} mm" + (f" after {cycles} cycles" if last > first else ": the crack does not grow")
    if last == first:
        return f"{result.stop.capitalize()} at the initial {first:g} mm: no life"
    ending = "" if result.stop == "final-length" else f", then {result.stop}"
    return f"{cycles} cycles from {first:g} to {last:g} mm{ending}"
