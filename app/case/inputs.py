"""What a case was made from. With the versions, it is all that is needed to repeat a run."""

import hashlib
import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict

from striation.case.keys.table import Origin
from striation.case.keys.top_level import ModelKeys
from striation.case.reading.files import decode, read_bytes
from striation.materials.library import built_in_files


class Inputs(BaseModel):
    model_config = ConfigDict(frozen=True)

    case: dict[str, Any]
    model: dict[str, Any]
    """The model's options, with defaults filled in."""
    files: dict[str, str]
    """The SHA-256 of each file that the case names."""
    material_files: dict[str, str]
    """The full text of each material file, built in or not."""
    tables: list[str] = []
    """Sentences that say how each numeric table was read."""


def note_inputs(written: Mapping[str, Any], model: ModelKeys, origin: Origin) -> Inputs:
    paths = {_label(path, origin.folder): path for path in origin.files}
    return Inputs(
        case=json.loads(json.dumps(written, default=_plain)),
        model=model.model_dump(),
        tables=[
            line.replace(f"{origin.folder}{os.sep}", "")
            for lines in dict.fromkeys(tuple(reading.sentences()) for reading in origin.readings)
            for line in lines
        ],
        files={label: _digest(path) for label, path in paths.items()},
        material_files={
            label: decode(read_bytes(path), path) for label, path in paths.items() if path.suffix == ".toml"
        },
    )


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _plain(value: Any) -> Any:
    """Convert what JSON cannot hold: a case given from Python may contain arrays, mappings and NumPy numbers."""
    if isinstance(value, Mapping):
        return dict(value)
    return value.tolist() if hasattr(value, "tolist") else list(value) if hasattr(value, "__iter__") else float(value)


def _label(path: Path, folder: Path) -> str:
    if path in built_in_files().values():
        return f"built-in {path.stem}"
    return (path.relative_to(folder) if path.is_relative_to(folder) else path).as_posix()
