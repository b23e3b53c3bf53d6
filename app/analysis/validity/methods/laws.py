"""Warnings for a life by a growth law, whatever the crack model."""

from collections.abc import Iterator

import numpy as np

from striation.analysis.lives.outcome import Outcome
from striation.analysis.validity.codes import Caveat, Code
from striation.analysis.validity.methods.coverage import TEMPERATURE_MARGIN
from striation.analysis.validity.stops import arrest_warning
from striation.kinetics.engine.model import Cracks
from striation.kinetics.engine.spectrum import Spectrum
from striation.kinetics.laws.table_rates import ENDLESS_RATE, plastic_reach
from striation.materials.elasticity import Floats
from striation.materials.growth.law import MM_PER_M, GrowthLaw, KCycle

# ΔK = 20 MPa·√m at R = 0 drives structural metals at 1e-5 to 1e-2 mm per cycle, so a mistake of 1000 times shows.
_PROBE = KCycle(np.array([20.0]), np.zeros(1), np.array([10.0]), np.array([100.0]))
PLAUSIBLE_RATES = (2e-6, 3e-2)
CHECKED_STEPS = 150  # of a life, against the law's range
OPEN_RATIO = 0.5  # from this R a crack is open through its whole cycle


def law_warnings(outcome: Outcome) -> list[Caveat]:
    """Return the warnings about a life by a growth law, for any crack model."""
    life, rate = outcome.life, outcome.rate
    steps = np.unique(np.linspace(0, len(life.lengths) - 1, CHECKED_STEPS).round().astype(int))
    cracks = Cracks.of(life.sizes[steps])
    spectrum = rate.model.spectrum(cracks)
    moving = rate.model.front.velocity(cracks.sizes, np.ones_like(cracks.sizes)).ravel() != 0
    cycles = spectrum.k[spectrum.counts.any(axis=0) & (moving | ~moving.any())]
    caveats = [
        *([arrest_warning(outcome)] if life.stop == "arrest" else []),
        *_yielding_warning(outcome, steps, spectrum),
        *(caveat for law in rate.laws.items for caveat in _range_warnings(law, cycles)),
        *constants_warnings(outcome),
    ]
    return [caveat.about(rate.laws.items[0].title) for caveat in caveats]


def constants_warnings(outcome: Outcome, with_temperatures: bool = True) -> Iterator[Caveat]:
    """Warn of constants that rest on little, are unlike a metal's, or are for another temperature."""
    crack, regimes = outcome.crack, range(len(outcome.crack.case.regimes) * with_temperatures)
    hottest = [crack.listed_k(number, outcome.life).temperatures[1] for number in regimes]
    for material, law in zip(crack.materials.items, outcome.rate.laws.items, strict=True):
        if law.basis == "modulus":
            yield Code.MODULUS_ONLY(
                f"the rate of {material.name} rests on its modulus alone, and may be ten times too slow, or more in "
                "heat or corrosion. Give `striation calibrate --fit generic` a measured rate."
            )
        yield from implausible_rate(law, material.name)
        for temperature in hottest:
            known = law.temperatures or (material.temperature,)
            if abs(temperature - (nearest := min(max(temperature, known[0]), known[-1]))) > TEMPERATURE_MARGIN:
                yield Code.TEMPERATURE_OUTSIDE_DATA(
                    f"the constants of {material.name} are for {nearest:g} °C, and are used unchanged "
                    f"at {temperature:.0f} °C."
                )


def implausible_rate(law: GrowthLaw, owner: str) -> Iterator[Caveat]:
    """Warn of a law whose rate is unlike any metal's, which suggests a wrong unit."""
    rate = law.rate(_PROBE).item()
    if law.toughness > 30 and rate and not PLAUSIBLE_RATES[0] < rate < PLAUSIBLE_RATES[1]:
        yield Code.IMPLAUSIBLE_RATE(
            f"{owner} grows {rate / MM_PER_M:.2g} m per cycle at ΔK = 20 MPa·√m, unlike any structural "
            "metal; check the units of its constants."
        )


def _range_warnings(law: GrowthLaw, cycles: KCycle) -> Iterator[Caveat]:
    """Warn where cycles are unlike those of the law's tests."""
    yield from map(Code.LAW_OUTSIDE_RANGE, law.doubts(cycles))
    if len(ranges := cycles.tensile_range[law.untested(cycles) & (law.rate(cycles) >= ENDLESS_RATE)]):
        yield Code.LAW_EXTRAPOLATED(
            f"the {law.noun} is extrapolated for ΔK from {ranges.min():.3g} to {ranges.max():.3g}."
        )


def _yielding_warning(outcome: Outcome, steps: np.ndarray, spectrum: Spectrum) -> Iterator[Caveat]:
    """Apply ASTM E647's size rule for the ligament, and ask it of the crack too."""
    crack, sizes, lengths = outcome.crack, outcome.life.sizes[steps], outcome.life.lengths[steps]
    strengths = np.array([material.yield_stress or 0 for material in crack.materials.items])
    strength = strengths[crack.materials.index(crack.front.positions(sizes))].ravel()
    if not strength.all():
        yield Code.YIELDING_UNCHECKED("small-scale yielding is not checked, as a material has no yield_strength.")
        return
    clearance = np.repeat(crack.clearance(sizes, spectrum), sizes.shape[1])
    large = clearance < plastic_reach(spectrum.k.k_max.max(axis=0).clip(0), strength)
    if large.any():
        first, last = lengths[large.reshape(sizes.shape).any(axis=1)][[0, -1]]
        reversed_zone = plastic_reach(spectrum.k.whole_range / 2, strength) / np.maximum(clearance, 1e-9)
        factor = _yielding_factor(outcome, steps, spectrum, large, reversed_zone)
        yield Code.LARGE_SCALE_YIELDING(
            f"small-scale yielding does not hold from {first:.3g} to {last:.3g} mm, so K understates growth there."
            + (f" That may take about {max(1 - 1 / factor, 0.01):.0%} off the life." if factor else ""),
            life_factor=factor,
        )


def _yielding_factor(
    outcome: Outcome, steps: np.ndarray, spectrum: Spectrum, large: np.ndarray, reversed_zone: Floats
) -> float | None:
    """Estimate how many times too long yielding makes a life, or return None if that cannot be told.

    Where the zone is `large`, the crack is taken to lose its closure, and ΔK gets Irwin's correction for the reversed
    zone. Where even that zone fails the size rule, no life is counted at all.
    """
    life, k, shape = outcome.life, spectrum.k, outcome.life.sizes[steps].shape
    enlarged = k.times(np.sqrt(1 + reversed_zone / 8))  # Irwin's radius is an eighth of the size rule's length
    positions, now, worst = outcome.crack.front.positions(life.sizes[steps]).ravel(), 0.0, 0.0
    for weight, law in zip(outcome.rate.laws.weights(positions), outcome.rate.laws.items, strict=True):
        opened = np.where((k.ratio < OPEN_RATIO) & (k.k_max > 0), law.open_rate(enlarged.whole_range, k), 0)
        now += weight * (spectrum.counts[0] * law.rate(k)).sum(axis=0)
        worst += weight * (spectrum.counts[0] * np.maximum(law.rate(enlarged), opened)).sum(axis=0)
    kept = np.where(large, now / np.maximum(worst, 1e-300) * (reversed_zone.max(axis=0) < 1), 1)
    kept = np.where(large & (worst == 0), 1, kept).reshape(shape).min(axis=1)
    left = np.trapezoid(kept, life.cycles[steps]) / (outcome.cycles or np.inf)
    return 1 / left if left > 0.1 else None
