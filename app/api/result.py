"""The result as Python programs get it."""

import html
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from pydantic import PrivateAttr

from striation.analysis.result import Analysis, Record
from striation.errors import InputError
from striation.kinetics.life import cycles_left
from striation.report.folder import RESULT
from striation.report.summary import details, headline
from striation.report.tables import result_tables
from striation.report.write import read_results

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Result(Record):
    """Its attributes are the keys of `result.json`."""

    _analysis: Analysis | None = PrivateAttr(None)

    @classmethod
    def _of(cls, analysis: Analysis) -> Self:
        result = cls.model_construct(**dict(analysis.result))
        result._analysis = analysis
        return result

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and dict(self) == dict(other)

    def __repr__(self) -> str:
        return f"<Result: {headline(self)}; {len(self.warnings)} warning(s)>"

    __str__ = __repr__

    def _repr_html_(self) -> str:
        lines = [*details(self), *(f"Warning: {warning}" for warning in self.warnings)]
        return f"<p><b>{headline(self)}</b></p>" + "".join(f"<p>{html.escape(line)}</p>" for line in lines)

    def life_left(self, length_mm: float) -> float:
        """The cycles from a crack of this length to the stop, with no safety factor. A single event may leave zero."""
        if self.cycles is None or not length_mm >= self.growth.length_mm[0]:
            raise InputError(f"this result does not cover a crack of {length_mm:g} mm; start a run at that length")
        if self.stop == "final-length" and length_mm > self.growth.length_mm[-1]:
            raise InputError(f"this result ends at {self.growth.length_mm[-1]:g} mm; raise crack.final")
        lengths, cycles = np.array(self.growth.length_mm), np.array(self.growth.cycles)
        after = min(int(np.searchsorted(lengths, length_mm)), len(lengths) - 1)
        if self.flaw and after and cycles[after] == cycles[after - 1] and lengths[after] > length_mm:
            raise InputError(
                f"this flaw is recharacterised from a half-depth of {lengths[after - 1]:.3g} mm to a depth of "
                f"{lengths[after]:.3g} mm, so it is never {length_mm:g} mm; give that as inspection.measured_length"
            )
        if any(event.critical_length_mm is not None and event.critical_length_mm <= length_mm for event in self.once):
            return 0.0
        return float(cycles_left(lengths, cycles, np.array(length_mm)))

    def plot(self, name: str = "growth") -> "Figure":
        """A matplotlib figure of the report. An unknown name raises InputError, which lists this result's."""
        from striation.report.figures.catalogue import FIGURES

        analysis = self._analysis or Analysis(self)
        if name in FIGURES and (figure := FIGURES[name].draw(analysis)):
            return figure
        available = [known for known, entry in FIGURES.items() if entry.draw(analysis)]
        raise InputError(f'this result has no figure "{name}"; use one of: {", ".join(available)}')

    def table(self, name: str = "growth") -> dict[str, list[Any]]:
        """The columns of the CSV file of that name, ready for `pandas.DataFrame`."""
        tables = result_tables(self)
        if name not in tables:
            raise InputError(f'this result has no table "{name}"; use one of: {", ".join(tables)}')
        return {heading: list(column) for heading, column in tables[name].items()}


def load_result(folder: str | os.PathLike[str]) -> Result:
    """Read back what a run wrote. Raises InputError."""
    path = Path(folder)
    return Result._of(read_results(path.parent if path.name == RESULT else path))
