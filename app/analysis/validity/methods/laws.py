"""Warnings for a life by a growth law."""

from collections.abc import Iterator, Sequence

import numpy as np

from striation.analysis.lives.by_law import FrontOutcome, PathOutcome
from striation.analysis.validity.codes import Caveat, Code
from striation.analysis.validity.methods.coverage import TEMPERATURE_MARGIN, table_warnings
from striation.analysis.validity.stops import k_arrest
from striation.case.case import Case, FlawCase, FrontCase
from striation.kinetics.laws.path_growth import ENDLESS_RATE, highest_k, law_rate, path_ahead, plastic_reach, total_rate
from striation.kinetics.layers import Layers
from striation.materials.elasticity import Floats
from striation.materials.growth.law import MM_PER_M, GrowthLaw, KCycle

# ΔK = 20 MPa·√m at R = 0 drives structural metals at 1e-5 to 1e-2 mm per cycle, so a slip of 1000 shows.
_PROBE = KCycle(np.array([20.0]), np.zeros(1), np.array([10.0]), np.array([100.0]))
PLAUSIBLE_RATES = (2e-6, 3e-2)
CHECKED_STEPS = 300  # of a front's growth, against the law's range


def law_warnings(case: Case, outcome: PathOutcome | FrontOutcome) -> list[Caveat]:
    own = _of_front(case, outcome) if isinstance(outcome, FrontOutcome) else _on_path(case, outcome)
    constants = constants_warnings(case, outcome.laws, outcome.solves.plans.hottest(outcome.life.lengths))
    return [caveat.about(outcome.laws.items[0].title) for caveat in (*own, *constants)]


def _on_path(case: Case, outcome: PathOutcome) -> Iterator[Caveat]:
    k, lengths = outcome.solves.k, outcome.life.lengths
    tables = k.tables()
    if outcome.life.stop == "arrest":
        ahead = path_ahead(lengths[-1], outcome.final, tables)

        def passes(load: float) -> bool:
            return bool(total_rate(k.tables(load), law_rate(outcome.laws), ahead).min() >= ENDLESS_RATE)

        yield k_arrest(ahead[0], [table.at(ahead[:1]) for table in tables], passes)
    yield from yielding_warning(case, lengths, highest_k(tables, lengths), np.minimum(lengths, case.span - lengths))
    yield from cycle_warnings(outcome.laws, [table.at(lengths) for table in tables])
    yield from table_warnings(case, lengths)


def _of_front(case: Case, outcome: FrontOutcome) -> Iterator[Caveat]:
    front, loads, steps, lengths = outcome.front, outcome.loads, outcome.sizes, outcome.life.lengths
    if outcome.life.stop == "arrest":
        stopped, places = loads.on(front, steps[-1]), front.positions(steps[-1])

        def passes(load: float) -> bool:
            return bool((loads.shares @ outcome.laws.rate(stopped.times(load), places)).max() >= 2 * ENDLESS_RATE)

        yield k_arrest(lengths[-1], [stopped], passes)
    k_max = loads.max_stress.max() * np.array([front.unit_k(sizes).max() for sizes in steps])
    yield from yielding_warning(case, lengths, k_max, np.array([front.room(sizes) for sizes in steps]))
    checked = [*steps[:: len(steps) // CHECKED_STEPS + 1], steps[-1]]
    yield from cycle_warnings(outcome.laws, [loads.on(front, sizes) for sizes in checked])
    yield from map(Code.K_EXTRAPOLATED, front.doubts(steps))


def constants_warnings(case: Case, laws: Layers[GrowthLaw], temperatures: Sequence[float]) -> Iterator[Caveat]:
    for material, law in zip(
        (case.wall_layers if isinstance(case, FlawCase) else case.layers).items, laws.items, strict=True
    ):
        if law.basis == "modulus":
            yield Code.MODULUS_ONLY(
                f"the rate of {material.name} rests on its modulus alone, and may be ten times too slow, or more in "
                "heat or corrosion. Give `striation calibrate --fit generic` a measured rate."
            )
        yield from implausible_rate(law, material.name)
        for temperature in temperatures:
            known = law.temperatures or (material.temperature,)
            if abs(temperature - (nearest := min(max(temperature, known[0]), known[-1]))) > TEMPERATURE_MARGIN:
                yield Code.TEMPERATURE_OUTSIDE_DATA(
                    f"the constants of {material.name} are for {nearest:g} °C, and are used unchanged "
                    f"at {temperature:.0f} °C."
                )


def implausible_rate(law: GrowthLaw, owner: str) -> Iterator[Caveat]:
    rate = law.rate(_PROBE).item()
    if law.toughness > 30 and rate and not PLAUSIBLE_RATES[0] < rate < PLAUSIBLE_RATES[1]:
        yield Code.IMPLAUSIBLE_RATE(
            f"{owner} grows {rate / MM_PER_M:.2g} m per cycle at ΔK = 20 MPa·√m, unlike any structural "
            "metal; check the units of its constants."
        )


def cycle_warnings(laws: Layers[GrowthLaw], cycles: Sequence[KCycle]) -> Iterator[Caveat]:
    for law in laws.items:
        yield from (Code.LAW_OUTSIDE_RANGE(doubt) for cycle in cycles for doubt in law.doubts(cycle))
        ranges = np.concatenate([c.tensile_range[law.untested(c) & (law.rate(c) >= ENDLESS_RATE)] for c in cycles])
        if len(ranges):
            yield Code.LAW_EXTRAPOLATED(
                f"the {law.noun} is extrapolated for ΔK from {ranges.min():.3g} to {ranges.max():.3g}."
            )


def yielding_warning(case: Case, lengths: Floats, k_max: Floats, room: Floats) -> Iterator[Caveat]:
    """ASTM E647's size rule for the ligament, asked of the crack too."""
    stresses = np.array([material.yield_stress or 0 for material in case.layers.items])
    yield_stress = stresses.min() if isinstance(case, FrontCase | FlawCase) else stresses[case.layers.index(lengths)]
    if not np.all(yield_stress):
        yield Code.YIELDING_UNCHECKED("small-scale yielding is not checked, as a material has no yield_strength.")
    elif (large := room < plastic_reach(k_max, yield_stress)).any():
        first, last = lengths[large][[0, -1]]
        yield Code.LARGE_SCALE_YIELDING(
            f"small-scale yielding does not hold from {first:.3g} to {last:.3g} mm, so K understates growth there."
        )
