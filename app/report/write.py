"""The files of a result folder."""

import csv
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from striation.analysis.result import Analysis
from striation.report.folder import RESULT


def write_results(analysis: Analysis, folder: Path, report: bool) -> None:
    result = analysis.result
    (folder / RESULT).write_text(result.model_dump_json() + "\n", encoding="utf-8")
    for name, growth in {"": result.growth, **{f"-{k}": v.growth for k, v in result.comparison.items()}}.items():
        sizes = {f"{size}_mm": values for size, values in growth.dimensions_mm.items()}
        _write_csv(folder / f"growth{name}.csv", {"length_mm": growth.length_mm, "cycles": growth.cycles, **sizes})
    for number, regime in enumerate(result.regimes, 1):
        label = "-".join([str(number), *re.findall(r"[^\W_]+", regime.name[:40])])
        if regime.x_mm:
            rows = dict(zip(map(str, regime.length_mm), regime.strain_amplitude, strict=True))
            _write_csv(folder / f"strain-{label}.csv", {"x_mm": regime.x_mm, **rows})
        if regime.k_max_mpa_sqrt_m:
            k = {"k_max_mpa_sqrt_m": regime.k_max_mpa_sqrt_m, "k_min_mpa_sqrt_m": regime.k_min_mpa_sqrt_m}
            _write_csv(folder / f"k-{label}.csv", {"length_mm": regime.length_mm, **k})
        for fields in analysis.fields.get(regime.name, []):
            from striation.report.vtu import write_vtu

            write_vtu(fields, folder / f"fields-{label}-{fields.crack_length:.10g}mm.vtu")
    if report:
        from striation.report.figures.catalogue import FIGURES

        for name in ("growth", "contours"):
            if figure := FIGURES[name](analysis):
                figure.savefig(folder / f"{name}.png", dpi=150)


def _write_csv(path: Path, columns: Mapping[str, Sequence[float]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([list(columns), *zip(*columns.values(), strict=True)])
