"""The plate with two edge cracks: damage stepping on its printed strain tables, and the same from geometry."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from striation.benchmarks.bench import DATA, Bench, printed, tip_percent
from striation.benchmarks.cases import double_edge_case
from striation.benchmarks.rows import Row

UNSTATED = "The paper states neither its slit nor its height, and no tip model meets both stress states."


def double_edge(bench: Bench) -> Iterator[Row]:
    figure, cycles = Figure(figsize=(10, 4.2), layout="constrained"), printed("double-edge-cycles")
    for axes, state, column in zip(figure.subplots(1, 2), ("plane-strain", "plane-stress"), (2, 4), strict=True):
        lengths, totals = cycles[:, 0] + 0.1, cycles[:, column]  # its N(l) includes the segment that starts at l
        table = {"file": str(DATA / f"double-edge-{state}-amplitude.csv"), "unit": "%"}
        regime = {"temperature": 540, "strain_table": table}
        results = {
            "stepping alone": bench.run(
                {"crack": {"initial": 4, "final": 12.1}, "material": {"name": "25Kh1M1F"}, "regime": [regime]}
            ),
            "converged tip": bench.run(double_edge_case(state)),
            # At half size the published mesh has this paper's 0.1 mm elements, and strains do not depend on size.
            "0.1 mm elements": bench.run(double_edge_case(state, 0.5, tip="published")),
        }
        tips = printed(f"double-edge-{state}-amplitude")[0, 1:]
        for name, result in results.items():
            growth = result.growth
            axes.plot(growth.cycles, np.array(growth.length_mm) * 4 / growth.length_mm[0], label=name)
            if name == "stepping alone":
                for index in (8, 16):
                    ours = float(np.interp(lengths[index], growth.length_mm, growth.cycles))
                    yield Row(
                        f"{state}, {name}: cycles to {cycles[index, 0]:g} mm", ours, totals[index], "printed", 0.04
                    )
                continue
            for length, ours, theirs in zip((4, 8, 12), tip_percent(result), tips, strict=True):
                yield Row(
                    f"{state}, {name}: tip at {length} mm (%)", ours, theirs, "printed", known_difference=UNSTATED
                )
            yield Row(f"{state}, {name}: cycles", result.cycles, totals[-1], "printed", known_difference=UNSTATED)
        axes.plot(totals, lengths, "ko", markerfacecolor="none", label="printed")
        axes.set(xlabel="Cycles N", ylabel="Crack length l (mm)", title=state, xlim=(0, None))
        axes.legend()
    bench.save(figure, "double-edge-lives")
