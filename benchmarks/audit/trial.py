"""A case with its files, and how it ends."""

import copy
import math
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import striation
from striation.benchmarks.cases import Keys, write_case


@dataclass
class Trial:
    keys: Keys
    tables: dict[str, list[list[float]]] = field(default_factory=dict)
    """Rows by file name. One column is a history, and two are a K table, unless the name starts with "log"."""

    @property
    def method(self) -> str:
        return str(self.keys["model"]["method"])

    @property
    def solves_cycles(self) -> bool:
        return self.method in ("damage", "neuber")

    @property
    def shape(self) -> str:
        return str(self.keys.get("geometry", {}).get("type", ""))

    @property
    def loads(self) -> list[Keys]:
        return [load for regime in self.keys["regime"] for load in regime.get("load", [])]

    def copy(self) -> "Trial":
        return copy.deepcopy(self)

    def write(self, folder: Path, name: str = "case") -> Path:
        for file, rows in self.tables.items():
            heading = "stress" if len(rows[0]) == 1 else "length,k_max"
            heading = ",".join(["time (s)", *"abcdefgh"[: len(rows[0]) - 1]]) if file.startswith("log") else heading
            lines = [heading, *(",".join(map(repr, row)) for row in rows)]
            (folder / file).write_text("\n".join(lines) + "\n", encoding="utf-8")
        write_case(self.keys, folder / f"{name}.toml")
        return folder / f"{name}.toml"

    def run(self) -> striation.Result | None:
        """None for a refusal."""
        with tempfile.TemporaryDirectory() as scratch:
            try:
                return striation.run(self.write(Path(scratch)))
            except striation.InputError:
                return None


def years(result: striation.Result) -> float:
    return math.inf if result.years is None else result.years
