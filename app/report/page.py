"""`report.html`: one file that opens offline."""

import base64
import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import tomli_w
from jinja2 import Environment, StrictUndefined

from striation.analysis.result import Analysis
from striation.report.figures.canvas import save
from striation.report.figures.catalogue import FIGURES
from striation.report.summary import STOPS, details, format_cycles, growth_rows, headline, percentile_rows

ALSO_AS_FILES = ("growth", "contours")


def write_report(analysis: Analysis, folder: Path) -> None:
    result, pictures = analysis.result, []
    for name, entry in FIGURES.items():
        if figure := entry.draw(analysis):
            save(figure, buffer := io.BytesIO())
            pictures.append((name, entry, base64.b64encode(buffer.getvalue()).decode()))
            if name in ALSO_AS_FILES:
                (folder / f"{name}.png").write_bytes(buffer.getvalue())
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    environment.filters["cycles"] = format_cycles
    page = environment.from_string(Path(__file__).with_name("report.html").read_text(encoding="utf-8")).render(
        result=result,
        headline=headline(result),
        stop=STOPS[result.stop],
        details=list(details(result)),
        tables=[growth_rows(result), *([percentile_rows(result.scatter)] if result.scatter else [])],
        pictures=pictures,
        case=_toml(result.inputs.case),
        model=_toml({"model": result.inputs.model}),
    )
    (folder / "report.html").write_text(page, encoding="utf-8", errors="replace")


def _toml(keys: Mapping[str, Any]) -> str:
    return tomli_w.dumps(_without_none(keys))


def _without_none(value: Any) -> Any:
    """TOML has no null: a key with no value is one that is left out."""
    if isinstance(value, Mapping):
        return {key: _without_none(item) for key, item in value.items() if item is not None}
    return [_without_none(item) for item in value] if isinstance(value, list) else value
