"""`report.html`: one file that opens offline."""

import base64
import io
import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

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
        case="\n".join(_toml_lines(result.inputs.case)),
        model=_toml_value(result.inputs.model),
    )
    (folder / "report.html").write_text(page, encoding="utf-8", errors="replace")


def _toml_lines(case: Mapping[str, Any]) -> Iterator[str]:
    """A case file that gives the same run."""
    tables = {
        key: value if isinstance(value, list) else [value]
        for key, value in case.items()
        if isinstance(value, dict | list)
    }
    yield from _pairs({key: value for key, value in case.items() if key not in tables})
    for key, series in tables.items():
        for table in series:
            yield from ("", f"[[{key}]]" if isinstance(case[key], list) else f"[{key}]", *_pairs(table))


def _pairs(table: Mapping[str, Any]) -> list[str]:
    return [
        f"{key if key.isascii() and key.isidentifier() else _toml_value(key)} = {_toml_value(value)}"
        for key, value in table.items()
        if value is not None
    ]


def _toml_value(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(_pairs(value)) + " }"
    return (
        "[" + ", ".join(map(_toml_value, value)) + "]"
        if isinstance(value, list)
        else json.dumps(value, ensure_ascii=False)
    )
