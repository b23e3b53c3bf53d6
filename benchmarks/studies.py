"""The studies by name. Each module is imported only when its study runs."""

import csv
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from striation.benchmarks.bench import Bench
    from striation.benchmarks.rows import Row


@dataclass(frozen=True)
class Study:
    module: str
    function: str
    by_default: bool = True

    def rows(self, bench: "Bench") -> list["Row"]:
        with (Path(__file__).parent / "data" / "known-differences.csv").open(encoding="utf-8", newline="") as file:
            known = {
                row["quantity"]: float(row["value"]) for row in csv.DictReader(file) if row["study"] == self.function
            }
        rows = getattr(import_module(f"striation.benchmarks.{self.module}"), self.function)(bench)
        return [replace(row, recorded=known.get(row.quantity)) if row.known_difference else row for row in rows]


STUDIES = {
    "cylinder": Study("rotor_steel", "cylinder"),
    "plate": Study("rotor_steel", "plate"),
    "double-edge": Study("double_edge", "double_edge"),
    "solid-plate": Study("solid_plate", "solid_plate"),
    "two-stage": Study("closed_forms", "two_stage"),
    "bimetal": Study("closed_forms", "bimetal"),
    "audit": Study("audit.study", "audit", by_default=False),
    "measured": Study("measured", "measured", by_default=False),
    "segments": Study("segments", "segments", by_default=False),
    "neuber": Study("accuracy", "neuber", by_default=False),
    "convergence": Study("accuracy", "convergence", by_default=False),
    "rotor": Study("real_parts", "rotor", by_default=False),
    "thermal": Study("real_parts", "thermal", by_default=False),
    "history": Study("real_parts", "history", by_default=False),
    "batch": Study("batches", "batch", by_default=False),
    "scatter": Study("scatter", "scatter", by_default=False),
    "whole-runs": Study("whole_runs", "whole_runs", by_default=False),
    "solid-speed": Study("solid_plate", "solid_speed", by_default=False),
    "speed": Study("speed", "speed", by_default=False),
}
