"""Warnings about what ends a life: an arrest and its margin, or collapse."""

from collections.abc import Callable, Iterator, Sequence

from striation.analysis.lives.ends.collapse import flow_stress, strongest_flow_stress
from striation.analysis.validity.codes import Caveat, Code, of_regime
from striation.case.case import Case, FrontCase, MeshedCase, SectionCase
from striation.case.regimes import Pairs
from striation.kinetics.life import Stop
from striation.kinetics.path import CrackPath
from striation.materials.growth.law import KCycle

MOST_FACTOR = 10.0
CLOSED = 1e-3  # MPa·√m
CAUTION = "That does not prove the part safe: short cracks grow below a long crack's threshold."


def k_arrest(length: float, cycles: Sequence[KCycle], passes: Callable[[float], bool], article: str = "the") -> Caveat:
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
    return Code.ARREST(f"{article} crack arrests at {length:.4g} mm: {cause}. {margin}. {CAUTION}")


def strain_arrest(pairs: Sequence[tuple[float, float]]) -> str:
    """Of the pairs of an amplitude and the one at which damage starts, tells of the nearest to damage."""
    amplitude, endurance = max(pairs, key=lambda pair: pair[0] / pair[1])
    return f"{amplitude:.3%}, is {1 - amplitude / endurance:.0%} under the {endurance:.3%} at which damage starts"


def no_crack(pairs: Sequence[tuple[float, float]]) -> Caveat:
    return Code.NO_CRACK_FORMS(
        f"No crack forms: the strain amplitude at the mouth, {strain_arrest(pairs)}. That says nothing of flaws."
    )


def collapse_warnings(case: Case, path: CrackPath, stop: Stop) -> Iterator[Caveat]:
    """`path` is that on which the section stands. A crack that stops before its end needs no word of it."""
    if isinstance(case, MeshedCase) and not all(material.flow_stress for material in case.materials):
        yield Code.COLLAPSE_UNCHECKED("Collapse is not checked, as a material has no yield_strength.")
    elif stop == "collapse" and isinstance(case, FrontCase):
        yield Code.COLLAPSE(f"The load exceeds the flow stress of {strongest_flow_stress(case):.0f} MPa.")
    elif stop == "collapse":
        where = f"beyond a crack of {path.final:g} mm" if path.segment_count else "once any crack grows, if at all"
        stresses = " and ".join(f"{flow_stress(case, m, m.temperature):.0f}" for m in case.materials)
        yield Code.COLLAPSE(
            f"The section cannot carry the load {where}: it collapses at a flow stress of {stresses} MPa."
        )


def unloaded_warnings(case: Case) -> Iterator[Caveat]:
    unchecked = Code.COLLAPSE_UNCHECKED("collapse is not checked, as it has tables in place of loads.")
    for regime in case.tabulated if isinstance(case, SectionCase) else ():
        yield from of_regime(regime, [] if isinstance(regime, Pairs) else [unchecked])
