"""One table and two plots for a whole batch."""

import json
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict

from striation.analysis.result import Growth
from striation.kinetics.life import Stop
from striation.report.plotting import plot_style, undrawn
from striation.report.tables import write_csv

MOST_LINES = 12
MOST_BARS = 40


class BatchRow(BaseModel):
    """One case of a batch."""

    model_config = ConfigDict(frozen=True)

    name: str
    folder: str
    """The case's folder inside that of the batch. `load_result` reads it."""
    values: dict[str, Any]
    """The value of each swept key."""
    status: Literal["ok", "bad input", "failed"]
    error: str = ""
    cycles: float | None = None
    years: float | None = None
    stop: Stop | None = None
    final_length_mm: float | None = None
    comparison: dict[str, float | None] = {}
    warnings: list[str] = []
    warning_codes: list[str] = []


def summary_json(rows: Sequence[BatchRow]) -> str:
    return json.dumps({"format": 1, "cases": [row.model_dump(mode="json") for row in rows]})


def label(row: BatchRow, without: str = "") -> str:
    swept = ", ".join(f"{key.rpartition('.')[2]} = {value}" for key, value in row.values.items() if key != without)
    return swept or row.name


def write_summary(rows: Sequence[BatchRow], curves: dict[str, Growth], folder: Path) -> list[str]:
    """`curves` holds some cases' N(l), by their folders. Return a sentence about each plot that could not be drawn."""
    (folder / "summary.json").write_text(summary_json(rows) + "\n", encoding="utf-8")
    columns: dict[str, list[Any]] = {key: [getattr(row, key) for row in rows] for key in ("folder", "name")}
    columns |= {key: [row.values[key] for row in rows] for key in rows[0].values}
    columns |= {
        key: [getattr(row, key) for row in rows] for key in ("status", "cycles", "years", "stop", "final_length_mm")
    }
    for law in sorted({law for row in rows for law in row.comparison}):
        columns[f"cycles_{law}"] = [row.comparison.get(law) for row in rows]
    columns |= {"warnings": [" | ".join(row.warnings) for row in rows], "error": [row.error for row in rows]}
    write_csv(folder / "summary.csv", columns)
    failures = _attempt(partial(_draw_growth, rows, curves), folder / "growth.png") if curves else []
    if any(row.cycles for row in rows):
        failures += _attempt(partial(_draw_lives, rows), folder / "lives.png")
    return failures


def _attempt(draw: Callable[[Path], None], path: Path) -> list[str]:
    try:
        with plot_style():
            draw(path)
    except Exception as error:  # matplotlib fails in many ways, and none of them may cost the table
        path.unlink(missing_ok=True)
        return [undrawn(f"The batch's {path.name}", error)]
    return []


def _named(rows: Sequence[BatchRow], row: BatchRow, without: str = "") -> str:
    text = label(row, without)
    return text if text == row.name or rows[0].name == rows[-1].name else f"{row.name}: {text}"


def _draw_growth(rows: Sequence[BatchRow], curves: dict[str, Growth], path: Path) -> None:
    from striation.report.figures.canvas import canvas, literal, save

    figure, (axes,) = canvas("Cycles N", "Crack length l (mm)", height=5, fitted=True)
    for index, row in enumerate(row for row in rows if row.folder in curves):
        curve = curves[row.folder]
        axes.plot(curve.cycles, curve.length_mm, "-" if index < 10 else "--", label=literal(_named(rows, row)[:50]))
    lives = [curve.cycles[-1] for curve in curves.values() if curve.cycles[-1]]
    if lives and max(lives) > 20 * min(lives):
        axes.set(xscale="log", xlim=(min(lives) / 20, 2 * max(lives)))
    axes.set_title(f"{len(curves)} of {len(rows)} cases", fontsize="medium")
    figure.legend(loc="outside lower center", ncols=2, fontsize="small")
    save(figure, path)


def _draw_lives(rows: Sequence[BatchRow], path: Path) -> None:
    """Plot life against the first swept key if that is a number, and otherwise as a dot for each case."""
    from striation.report.figures.canvas import canvas, literal, save

    key, ended = next(iter(rows[0].values), ""), [row for row in rows if row.cycles]
    if key and all(isinstance(row.values[key], int | float) for row in ended):
        figure, (axes,) = canvas(literal(key), "Life (cycles)", height=5, fitted=True)
        families = defaultdict(list)
        for row in ended:
            families[_named(rows, row, key)].append((row.values[key], row.cycles))
        for name, points in families.items():
            axes.semilogy(*np.array(sorted(points)).T, ".-", label=literal(name[:50]))
        if 1 < len(families) <= MOST_LINES:
            figure.legend(loc="outside lower center", ncols=2, fontsize="small")
    else:
        ended = sorted(ended, key=lambda row: row.cycles or 0)[:MOST_BARS]
        figure, (axes,) = canvas("Life (cycles)", "Case", height=1.5 + 0.22 * len(ended), fitted=True)
        axes.semilogx([row.cycles or 0 for row in ended], range(len(ended)), "o")
        axes.set_yticks(range(len(ended)), [literal(_named(rows, row)[:40]) for row in ended])
    if len(ended) < len(rows):
        axes.set_title(f"{len(rows) - len(ended)} of {len(rows)} cases are not shown; see the table", fontsize="medium")
    save(figure, path)
