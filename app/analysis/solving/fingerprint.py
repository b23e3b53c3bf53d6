"""Digests of everything in a task and of the code, so that equal work is done once."""

import hashlib
import platform
from dataclasses import fields, is_dataclass
from functools import cache
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np


def fingerprint(value: object) -> str:
    """Return a digest that is the same for equal data in any process."""
    digest = hashlib.sha256()
    _feed(digest, value)
    return digest.hexdigest()


@cache
def source_digest(*modules: str) -> str:
    """Of these parts of Striation, and of the version of the mesher: a change in either may change an answer."""
    digest = hashlib.sha256(version("gmsh").encode())
    for name in modules:
        spec = find_spec(f"striation.{name}")
        assert spec is not None and spec.origin is not None
        origin = Path(spec.origin)
        for file in sorted(origin.parent.rglob("*.py")) if spec.submodule_search_locations else [origin]:
            digest.update(file.read_bytes())
    return digest.hexdigest()


@cache
def versions() -> dict[str, str]:
    """Return the versions of Striation and of the libraries on which a result depends."""
    libraries = {name: version(name) for name in ("striation", "numpy", "scipy", "numba", "gmsh", "scikit-fem")}
    source = source_digest("materials", "meshing", "solver", "kinetics", "case", "analysis")[:12]
    return {**libraries, "python": platform.python_version(), "source": source}


def _feed(digest: Any, value: object) -> None:
    """Add a value and all that it holds to a digest."""
    if is_dataclass(value):
        _feed(digest, (type(value).__name__, *(getattr(value, field.name) for field in fields(value))))
    elif isinstance(value, np.ndarray):
        _feed(digest, (str(value.dtype), *value.shape))
        digest.update(np.ascontiguousarray(value + 0).data)  # adding zero turns −0.0 into 0.0
    elif isinstance(value, tuple | list):
        digest.update(b"(%d" % len(value))
        for item in value:
            _feed(digest, item)
    elif isinstance(value, str):
        digest.update(b"s%d:%s" % (len(value), value.encode(errors="backslashreplace")))
    elif isinstance(value, int | float):
        digest.update(b"n%r;" % (float(value) + 0))
    elif value is None:
        digest.update(b"-")
    else:
        raise TypeError(f"a task cannot hold a {type(value).__name__}")
