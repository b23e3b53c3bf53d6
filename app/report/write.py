"""The files of a result folder."""

import csv
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from striation.analysis.damage_life import Analysis
from striation.report.folder import RESULT


def write_results(analysis: Analysis, folder: Path, report: bool) -> None:
    result = analysis.result
    (folder / RESULT).write_text(result.model_dump_json() + "\n", encoding="utf-8")
    _write_csv(
        folder / "growth.csv", ["length_mm", "cycles"], zip(result.growth.length_mm, result.growth.cycles, strict=True)
    )
    for number, regime in enumerate(result.regimes, 1):
        label = "-".join([str(number), *re.findall(r"[^\W_]+", regime.name[:40])])
        rows = zip(regime.x_mm, *regime.strain_amplitude, strict=True)
        _write_csv(folder / f"strain-{label}.csv", ["x_mm", *regime.length_mm], rows)
        for fields in analysis.fields.get(regime.name, []):
            from striation.report.vtu import write_vtu

            write_vtu(fields, folder / f"fields-{label}-{fields.mesh.crack_length:.10g}mm.vtu")
    if report:
        from striation.report.plots import growth_figure

        growth_figure(result).savefig(folder / "growth.png", dpi=150)


def _write_csv(path: Path, header: Sequence[object], rows: Iterable[Sequence[float]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([header, *rows])
