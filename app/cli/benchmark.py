"""`striation benchmark`: run studies and show their rows."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from striation.benchmarks.bench import Bench, SkippedError
from striation.benchmarks.rows import BAND, Row
from striation.benchmarks.studies import STUDIES
from striation.cli.display import console, print_json, progress_bar, table
from striation.errors import InputError
from striation.report.folder import check_folder, replacing_results
from striation.report.plotting import log_undrawn, plot_style, undrawn
from striation.report.tables import write_csv


def run_studies(names: Sequence[str], folder: Path, as_json: bool, cases: int, seed: int) -> bool:
    """Return whether every row holds."""
    for name in names:
        if name not in STUDIES:
            raise InputError(f'there is no benchmark "{name}"; use any of: {", ".join(STUDIES)}')
    check_folder(folder, [])
    records: list[dict[str, Any]] = []
    skipped = {}
    with replacing_results(folder, []) as scratch:
        for name in dict.fromkeys(names or [name for name, study in STUDIES.items() if study.by_default]):
            try:
                with progress_bar(name) as progress, plot_style():
                    rows = STUDIES[name].rows(bench := Bench(scratch, progress, cases, seed))
            except SkippedError as reason:
                skipped[name] = str(reason)
                console(stderr=True).print(f"Skipped {name}: {reason}", soft_wrap=True)
                continue
            log_undrawn(undrawn(file, error) for file, error in bench.undrawn.items())
            records += [
                {"study": name, **asdict(row), "deviation": row.deviation, "status": row.status} for row in rows
            ]
            if not as_json:
                _print_rows(name, rows)
        failed = sum(record["status"] == "fail" for record in records)
        text = json.dumps({"format": 1, "passed": not failed, "skipped": skipped, "rows": records})
        (scratch / "benchmark.json").write_text(text + "\n", encoding="utf-8")
        write_csv(
            scratch / "benchmark.csv", {key: [record[key] for record in records] for key in next(iter(records), [])}
        )
    if as_json:
        print_json(text)
    else:
        console().print(f"{failed} of {len(records)} rows fail. Tables and figures are in {folder}", soft_wrap=True)
    return not failed


def _print_rows(name: str, rows: list[Row]) -> None:
    reasons = list(dict.fromkeys(row.known_difference for row in rows if row.status == "known difference"))

    def verdict(row: Row) -> str:
        if row.status == "known difference":
            return f"known ({reasons.index(row.known_difference) + 1}), {_number(row.recorded)} ±{BAND:.0%}"
        if row.status == "fail" and row.recorded is not None:
            return f"FAIL, {_number(row.recorded)} ±{BAND:.0%}"
        allowed = row.limit or f"±{100 * (row.tolerance or 0):g}%"
        return {"pass": f"ok, {allowed}", "fail": f"FAIL, {allowed}"}.get(row.status, "")

    columns = {
        name: [row.quantity for row in rows],
        "Reference": [f"{_number(row.reference)} {row.source}" for row in rows],
        "Computed": [_number(row.computed) for row in rows],
        "Deviation": ["" if row.deviation is None or row.limit else f"{row.deviation:+.1%}" for row in rows],
        "Verdict": [verdict(row) for row in rows],
    }
    console().print(table(columns, left=[name, "Reference", "Verdict"]))
    for number, reason in enumerate(reasons, 1):
        console().print(f"({number}) {reason}", soft_wrap=True)


def _number(value: float | None) -> str:
    return "" if value is None else f"{value:.0f}" if 1e3 <= value < 1e8 else f"{value:.4g}"
