"""A digest of everything in a task, so that equal work is done once."""

import hashlib
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np


def fingerprint(value: object) -> str:
    digest = hashlib.sha256()
    _feed(digest, value)
    return digest.hexdigest()


def _feed(digest: Any, value: object) -> None:
    if is_dataclass(value):
        _feed(digest, (type(value).__name__, *(getattr(value, field.name) for field in fields(value))))
    elif isinstance(value, np.ndarray):
        _feed(digest, (str(value.dtype), *value.shape))
        digest.update(np.ascontiguousarray(value + 0).tobytes())  # adding zero turns −0.0 into 0.0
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
