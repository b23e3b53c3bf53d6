"""What a study works with: runs that report progress, and a folder for its figures."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

import striation
from striation.benchmarks.cases import Keys

if TYPE_CHECKING:
    from matplotlib.figure import Figure

DATA = Path(__file__).parent / "data"


class SkippedError(Exception):
    """A study cannot run on this machine. The message says what it needs."""


@dataclass(frozen=True)
class Bench:
    folder: Path
    progress: Callable[[int, int], None] | None = None
    cases: int = 100
    """For the audit, with its seed."""
    seed: int = 0
    undrawn: dict[str, Exception] = field(default_factory=dict)
    """Why each of these files is missing."""

    def run(self, case: Keys) -> striation.Result:
        return striation.run(case, cache=False, progress=self.progress)

    def save(self, figure: "Figure", name: str) -> None:
        with self._drawing(name) as path:
            figure.savefig(path, dpi=150)

    def save_plot(self, result: striation.Result, plot: str, name: str) -> None:
        with self._drawing(name) as path:
            result.plot(plot).savefig(path, dpi=150)

    @contextmanager
    def _drawing(self, name: str) -> Iterator[Path]:
        path = self.folder / f"{name}.png"
        try:
            yield path
        except Exception as error:  # matplotlib fails in many ways, and none of them may cost the rows
            path.unlink(missing_ok=True)
            self.undrawn[path.name] = error


def printed(name: str) -> NDArray[np.float64]:
    return np.loadtxt(DATA / f"{name}.csv", delimiter=",", skiprows=1)


def tip_percent(result: striation.Result) -> list[float]:
    """The amplitude nearest the tip at each solved length."""
    return [100 * row[0] for row in result.regimes[0].strain_amplitude]
