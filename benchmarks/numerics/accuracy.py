"""The numerical error of the default settings, and the error of Neuber's estimate."""

from collections.abc import Iterator

import numpy as np

from striation.benchmarks.bench import Bench, tip_percent
from striation.benchmarks.cases import CYLINDER, Keys, example_by_damage, rotor_steel_case
from striation.benchmarks.rows import Row


def _cases(ratio: float) -> Iterator[tuple[str, Keys]]:
    crack = {"initial": 20, "final": 35, "lengths": [20, 27, 35]}
    yield "solid-cylinder", rotor_steel_case(CYLINDER, ratio)
    for kind, width in [("edge-crack-plate", 100), ("double-edge-plate", 200), ("centre-crack-plate", 200)]:
        for state in ("plane-strain", "plane-stress"):
            geometry = {"type": kind, "width": width, "height": 240, "state": state}
            yield f"{kind}, {state}", rotor_steel_case(geometry, ratio) | {"crack": crack}


def convergence(bench: Bench) -> Iterator[Row]:
    for name, case in [*_cases(-1), ("S355 plate", example_by_damage("plate", segment=0.05))]:
        yield from refinement_rows(bench, name, case)


def refinement_rows(bench: Bench, name: str, case: Keys) -> Iterator[Row]:
    coarse = bench.run(case)
    crack = case["crack"] | {"lengths": [length for length in coarse.regimes[0].length_mm if length]}
    fine = bench.run(case | {"crack": crack, "model": case["model"] | {"refinement": 2}})
    ours, refined = (
        100 * np.ravel([np.array(r.strain_amplitude)[:, 0] for r in run.regimes]) for run in (coarse, fine)
    )
    worst = np.argmax(np.abs(np.log(ours / refined)))
    yield Row(f"{name}: worst tip amplitude (%)", ours[worst], refined[worst], "refinement 2", 0.03)
    yield Row(f"{name}: cycles", coarse.cycles, fine.cycles, "refinement 2", 0.07)
    if coarse.initiation_cycles:
        yield Row(f"{name}: initiation", coarse.initiation_cycles, fine.initiation_cycles, "refinement 2", 0.07)


def neuber(bench: Bench) -> Iterator[Row]:
    reason = (
        "Neuber's rule is for a notch root's surface; ahead of a crack, yielding moves the strain that it works on."
    )
    for ratio in (0, -1):
        for name, case in [*_cases(ratio), *[("S355 plate", example_by_damage("plate", segment=0.05))] * (ratio == 0)]:
            full, quick = bench.run(case), bench.run(case | {"model": case["model"] | {"method": "neuber"}})
            for what, ours, theirs in [
                ("first tip amplitude (%)", tip_percent(quick)[0], tip_percent(full)[0]),
                ("cycles", quick.cycles, full.cycles),
            ]:
                label = name if name == "S355 plate" else f"{name}, R = {ratio}"
                yield Row(f"{label}: {what}", ours, theirs, "full solve", known_difference=reason)
