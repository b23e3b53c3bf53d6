"""The result as Python programs get it."""

from typing import TYPE_CHECKING, Self

from pydantic import PrivateAttr

from striation.analysis.result import Analysis, Record
from striation.errors import InputError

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

    def plot(self, name: str = "growth") -> "Figure":
        """A matplotlib figure by its name in the report. Raises InputError if this result has no such figure."""
        from striation.report.figures.catalogue import FIGURES

        analysis = self._analysis or Analysis(self)
        if name in FIGURES and (figure := FIGURES[name](analysis)):
            return figure
        available = [known for known, draw in FIGURES.items() if draw(analysis)]
        raise InputError(f'this result has no figure "{name}"; use one of: {", ".join(available)}')
