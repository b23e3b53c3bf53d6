"""What stopped a crack, and by what margin."""

from collections.abc import Callable, Sequence

from striation.materials.growth.law import KCycle

MOST_FACTOR = 10.0
CLOSED = 1e-3  # MPa·√m
CAUTION = "That does not prove the part safe: short cracks grow below a long crack's threshold."


def k_arrest(length: float, cycles: Sequence[KCycle], passes: Callable[[float], bool]) -> str:
    """`cycles` are those at the stopped tip. `passes` says whether loads so many times higher would keep it growing."""
    peak, k_range = max(c.k_max.max() for c in cycles), max(c.tensile_range.max() for c in cycles)
    if peak < CLOSED:
        cause = f"its faces stay closed, as K rises only to {round(peak, 3) + 0:.3g} MPa·√m"
    else:
        cause = (
            f"its largest ΔK above zero, {k_range:.3g} MPa·√m, is within the law's threshold, or too small to move it"
        )
    low, high = 1.0, MOST_FACTOR
    if passes(high):
        while high > 1.001 * low:
            middle = (low * high) ** 0.5
            low, high = (low, middle) if passes(middle) else (middle, high)
        margin = f"Service loads {high - 1:.1%} higher would carry it past the lowest K on its way"
    else:
        margin = f"Not even {MOST_FACTOR:g} times the service loads would carry it on"
    return f"crack arrests at {length:.4g} mm: {cause}. {margin}. {CAUTION}"


def strain_arrest(pairs: Sequence[tuple[float, float]]) -> str:
    """Of the pairs of an amplitude and the one at which damage starts, tells of the nearest to damage."""
    amplitude, endurance = max(pairs, key=lambda pair: pair[0] / pair[1])
    return f"{amplitude:.3%}, is {1 - amplitude / endurance:.0%} under the {endurance:.3%} at which damage starts"


def no_crack(pairs: Sequence[tuple[float, float]]) -> str:
    return f"No crack forms: the strain amplitude at the mouth, {strain_arrest(pairs)}. That says nothing of flaws."
