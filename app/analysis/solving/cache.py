"""Answers to tasks, kept on disk by the digest of the task and of the code that solved it.

An entry is a zip of plain arrays, so reading one runs no code, and the zip's checksums expose a damaged one.
Entries appear by renaming, so runs can share the folder.
"""

import json
import os
from contextlib import suppress
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any, get_args
from uuid import uuid4

import numpy as np

from striation.analysis.solving.fingerprint import fingerprint, source_digest
from striation.solver.cracks.cycle import CyclicSolution, TipHistory
from striation.solver.cracks.fields import Fields, Snapshot
from striation.solver.cracks.reference_tip import ReferenceTips
from striation.solver.loads.kinds import Load, LoadCycle
from striation.solver.loads.schedule import PlannedCycle
from striation.solver.loads.temperature import TemperatureField
from striation.solver.records.states import RecordStates

MAX_BYTES = 2_000_000_000
PRUNE_ONE_IN = 64  # entries written
_SOLVER_CODE = ("materials", "meshing", "solver", "analysis.solving.tasks")
_KINDS = [
    TipHistory,
    CyclicSolution,
    Fields,
    Snapshot,
    PlannedCycle,
    ReferenceTips,
    RecordStates,
    TemperatureField,
    LoadCycle,
    *get_args(Load),
]
_CLASSES = {kind.__name__: kind for kind in _KINDS}


def cache_folder() -> Path:
    """Return the folder that STRIATION_CACHE names, or else the user's cache folder."""
    from platformdirs import user_cache_path

    return Path(os.environ.get("STRIATION_CACHE") or user_cache_path("striation", appauthor=False))


class Cache:
    """A folder that cannot be read or written only makes it forget."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def get(self, key: str) -> Any:
        """Return the stored answer, or None if there is no sound entry."""
        path = self._path(key)
        try:
            with path.open("rb") as file, np.load(file, allow_pickle=False) as arrays:
                stored_key, tree = json.loads(str(arrays["tree"]))
                answer = _unpacked(tree, arrays) if stored_key == key else None
        except Exception:  # damage can surface in any layer of the reader
            return None
        with suppress(OSError):
            path.touch()
        return answer

    def put(self, key: str, answer: object) -> None:
        arrays: dict[str, Any] = {}
        arrays["tree"] = json.dumps([key, _packed(answer, arrays)])
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
            scratch = self._folder / f".writing-{uuid4().hex}"  # tempfile's would stay private to its owner
            try:
                with scratch.open("xb") as file:
                    np.savez(file, **arrays)
                scratch.replace(self._path(key))
            finally:
                scratch.unlink(missing_ok=True)
            if int(key, 16) % PRUNE_ONE_IN == 0:
                self._prune()

    def _path(self, key: str) -> Path:
        return self._folder / f"{fingerprint((key, source_digest(*_SOLVER_CODE)))}.npz"

    def _prune(self) -> None:
        """The entries used longest ago go first."""
        entries = [(path.stat(), path) for path in self._folder.glob("[0-9a-f]" * 64 + ".npz")]
        room = MAX_BYTES
        for status, path in sorted(entries, key=lambda entry: -entry[0].st_mtime):
            room -= status.st_size
            if room < 0:
                with suppress(OSError):  # Windows keeps one that another run is reading
                    path.unlink()


def _packed(value: Any, arrays: dict[str, Any]) -> Any:
    """Turn an answer into a tree that JSON can hold, and move its arrays into `arrays`."""
    if is_dataclass(value):
        return {type(value).__name__: [_packed(getattr(value, field.name), arrays) for field in fields(value)]}
    if isinstance(value, np.ndarray):
        arrays[name := f"array{len(arrays)}"] = value
        return {"array": name}
    return [_packed(item, arrays) for item in value] if isinstance(value, tuple) else value


def _unpacked(tree: Any, arrays: Any) -> Any:
    """Rebuild an answer from its tree and its arrays."""
    if isinstance(tree, dict):
        ((kind, content),) = tree.items()
        return arrays[content] if kind == "array" else _CLASSES[kind](*_unpacked(content, arrays))
    return tuple(_unpacked(item, arrays) for item in tree) if isinstance(tree, list) else tree
