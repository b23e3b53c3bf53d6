"""Fatigue crack life of plates and axisymmetric parts, from geometry and smooth-specimen data.

The names in `__all__` are the public interface; the subpackages are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from striation.errors import InputError, SolveError

if TYPE_CHECKING:
    from striation.analysis.calibration.result import Calibration
    from striation.api.batching import batch
    from striation.api.calibrating import calibrate
    from striation.api.result import Result, load_result
    from striation.api.running import run
    from striation.batches.summary import BatchRow
    from striation.case.building.build import load_case
    from striation.case.case import Case

__all__ = [
    "BatchRow",
    "Calibration",
    "Case",
    "InputError",
    "Result",
    "SolveError",
    "batch",
    "calibrate",
    "load_case",
    "load_result",
    "run",
]

# Loaded on first use, so that `striation --help` starts at once.
_HOMES = {
    "BatchRow": "batches.summary",
    "Calibration": "analysis.calibration.result",
    "Case": "case.case",
    "Result": "api.result",
    "batch": "api.batching",
    "calibrate": "api.calibrating",
    "load_case": "case.building.build",
    "load_result": "api.result",
    "run": "api.running",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'striation' has no attribute {name!r}")
    return getattr(import_module(f"striation.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
