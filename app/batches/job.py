"""One case as a self-contained job. It carries its inputs and returns its files, so no disk need be shared."""

import io
import pickle
import tempfile
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from typing import Any, Literal

from striation.analysis.analyse import analyse
from striation.analysis.solving.fingerprint import versions
from striation.analysis.solving.workers import Workers
from striation.case.case import Case
from striation.errors import InputError, SolveError
from striation.report.write import write_results


@dataclass(frozen=True)
class JobResult:
    status: Literal["ok", "bad input", "failed"]
    error: str = ""
    files: dict[str, bytes] = field(default_factory=dict)
    undrawn: tuple[str, ...] = ()
    """A sentence about each figure that could not be drawn."""


@dataclass(frozen=True)
class Job:
    number: int
    case: Case
    report: bool
    cache: bool
    threads: int
    version: str


class _PortablePickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        """A WindowsPath cannot be made on Linux, nor the reverse. To a worker, which opens none, a path is a name."""
        return (PurePath, (value.as_posix(),)) if isinstance(value, PurePath) else NotImplemented


def packed(job: Job) -> bytes:
    """Pickle a job so that a worker on any operating system can load it."""
    _PortablePickler(payload := io.BytesIO()).dump(job)
    return payload.getvalue()


def do_job(payload: bytes) -> JobResult:
    job: Job = pickle.loads(payload)
    if (installed := versions()["striation"]) != job.version:
        return JobResult("failed", f"the worker has Striation {installed}, not {job.version}; install the same version")
    try:
        with (
            Workers(job.threads, None, job.cache) as workers,
            tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch,  # a virus scanner may hold a file
        ):
            undrawn = write_results(analyse(job.case, workers), Path(scratch), job.report)
            files = {path.name: path.read_bytes() for path in Path(scratch).iterdir()}
            return JobResult("ok", files=files, undrawn=tuple(undrawn))
    except InputError as error:
        return JobResult("bad input", str(error))
    except SolveError as error:
        return JobResult("failed", str(error))
    except Exception as error:  # whatever goes wrong with one case, the others must go on
        return JobResult("failed", f"{type(error).__name__}: {error}")
