"""The double-edge plate in three dimensions, at the paper's two thicknesses, and against CalculiX."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from striation.benchmarks.bench import Bench, printed
from striation.benchmarks.calculix import bilinear_material
from striation.benchmarks.cases import Keys, double_edge_case
from striation.benchmarks.cost.speed import race
from striation.benchmarks.papers.double_edge import UNSTATED
from striation.benchmarks.rows import Row

SCALE = 0.5  # at which the published mesh has the paper's 0.1 mm elements
FLAT = "The paper's finding does not hold at this length: the amplitude is level inside the plate."
DEPTHS = {2.8: (0.1, 0.5, 1.4), 10: (0.1, 0.7, 5)}


def _case(thickness: float) -> Keys:
    case = double_edge_case("3d", SCALE, tip="published")
    return case | {"geometry": case["geometry"] | {"thickness": SCALE * thickness}}


def solid_plate(bench: Bench) -> Iterator[Row]:
    table, figure = printed("double-edge-3d-cycles"), Figure(figsize=(10, 4.2), layout="constrained")
    columns, results = iter(table.T[1:]), {}
    for axes, (thickness, depths) in zip(figure.subplots(1, 2, sharey=True), DEPTHS.items(), strict=True):
        case = _case(thickness)
        case["model"]["depths"] = [SCALE * depth for depth in depths]
        result = results[thickness] = bench.run(case)
        lives = {depth.depth_mm: depth for depth in result.depths}
        for depth, theirs in zip(depths, columns, strict=False):
            ours = lives[SCALE * depth]
            yield Row(
                f"{thickness:g} mm thick, {depth:g} mm deep: cycles",
                ours.cycles,
                theirs[-1],
                "printed",
                known_difference=UNSTATED,
            )
            (line,) = axes.plot(ours.growth.cycles, np.array(ours.growth.length_mm) / SCALE, label=f"{depth:g} mm deep")
            axes.plot(theirs, table[:, 0] + 0.1, "o", color=line.get_color(), markerfacecolor="none")
        axes.set(xlabel="Cycles N", ylabel="Crack length l (mm)", title=f"{thickness:g} mm thick; circles are printed")
        axes.legend()
        bench.save_plot(result, "front", f"solid-plate-{thickness:g}mm-half-size-front")
    bench.save(figure, "solid-plate-lives")

    thin, thick = results.values()
    yield Row(
        "Finding: life at 10 mm over life at 2.8 mm",
        (thick.cycles or 0) / (thin.cycles or 1),
        1,
        "paper",
        limit="at least",
    )
    middle = (thick.cycles or 0) / (thick.depths[-1].cycles or 1)
    yield Row("At 10 mm: shortest life over the mid-plane's", middle)
    yield Row("At 10 mm: depth of the shortest life (mm)", (thick.governing_depth_mm or 0) / SCALE)
    for index, length in enumerate(thick.regimes[0].length_mm):
        tips = [depth.tip_amplitude[index] for depth in thick.depths]
        peak, name = max(tips[1:-1]) / max(tips[0], tips[-1]), f"At 10 mm, with a crack of {length / SCALE:g} mm"
        yield Row(
            f"{name}: inner peak over surface and mid-plane", peak, 1, "paper", limit="at least", known_difference=FLAT
        )
        yield Row(f"{name}: depth of the peak (mm)", thick.depths[int(np.argmax(tips))].depth_mm / SCALE)


def solid_speed(bench: Bench) -> Iterator[Row]:
    case = _case(2.8) | {"material": bilinear_material(), "crack": {"initial": 2, "final": 2.05, "lengths": [2]}}
    found = race(case | {"regime": [{"max_stress": 150, "ratio": 0}]}, 150)
    yield from found.rows(5)
    yield Row("Our memory (MB)", found.ours.megabytes, 4000, "target", limit="at most")
