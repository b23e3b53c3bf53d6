"""Warnings for a life by a growth law."""

from collections.abc import Iterator, Sequence

import numpy as np

from striation.analysis.validity.damage import TEMPERATURE_MARGIN
from striation.case.case import Case
from striation.kinetics.laws.path_growth import ENDLESS_RATE
from striation.kinetics.layers import Layers
from striation.materials.elasticity import Floats
from striation.materials.growth.law import MM_PER_M, GrowthLaw, KCycle

# ΔK = 20 MPa·√m at R = 0 drives structural metals at 1e-5 to 1e-2 mm per cycle, so a slip of 1000 shows.
_PROBE = KCycle(np.array([20.0]), np.zeros(1), np.array([10.0]), np.array([100.0]))
PLAUSIBLE_RATES = (2e-6, 3e-2)


def constants_warnings(case: Case, laws: Layers[GrowthLaw], temperatures: Sequence[float]) -> Iterator[str]:
    for material, law in zip(case.layers.items, laws.items, strict=True):
        if law.basis == "modulus":
            yield (
                f"the rate of {material.name} rests on its modulus alone, and may be ten times too slow, or more in "
                "heat or corrosion. Give `striation calibrate --fit generic` a measured rate."
            )
        rate = law.rate(_PROBE).item()
        if law.toughness > 30 and rate and not PLAUSIBLE_RATES[0] < rate < PLAUSIBLE_RATES[1]:
            yield (
                f"{material.name} grows {rate / MM_PER_M:.2g} m per cycle at ΔK = 20 MPa·√m, unlike any structural "
                "metal; check the units of its constants."
            )
        for temperature in temperatures:
            if abs(temperature - material.temperature) > TEMPERATURE_MARGIN:
                yield (
                    f"the constants of {material.name} are for {material.temperature:g} °C, and are used unchanged "
                    f"at {temperature:.0f} °C."
                )


def cycle_warnings(laws: Layers[GrowthLaw], cycles: Sequence[KCycle]) -> Iterator[str]:
    for law in laws.items:
        yield from (doubt for cycle in cycles for doubt in law.doubts(cycle))
        ranges = np.concatenate([c.tensile_range[law.untested(c) & (law.rate(c) >= ENDLESS_RATE)] for c in cycles])
        if len(ranges):
            yield f"the {law.noun} is extrapolated for ΔK from {ranges.min():.3g} to {ranges.max():.3g}."


def yielding_warning(case: Case, lengths: Floats, k_max: Floats, room: Floats) -> Iterator[str]:
    """ASTM E647's size rule for the ligament, (4/π)·(K_max/σ_Y)², asked of the crack too."""
    stresses = np.array([material.yield_stress or 0 for material in case.layers.items])
    yield_stress = stresses.min() if case.front else stresses[case.layers.index(lengths)]
    if not np.all(yield_stress):
        yield "small-scale yielding is not checked, as a material has no yield_strength."
    elif (large := room < 4 / np.pi * (k_max / yield_stress) ** 2 * MM_PER_M).any():
        first, last = lengths[large][[0, -1]]
        yield f"small-scale yielding does not hold from {first:.3g} to {last:.3g} mm, so K understates growth there."


def table_warnings(case: Case, lengths: Floats) -> Iterator[str]:
    for regime in case.regimes:
        if regime.k_table:
            first, last = regime.k_table.crack_lengths[[0, -1]]
            if lengths[0] < first - 1e-9 or lengths[-1] > last + 1e-9:
                yield f'the K table of "{regime.name}" is extrapolated beyond {first:g} to {last:g} mm; extend it.'
