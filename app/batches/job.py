"""One case as a parcel: it holds all its inputs and gives back all its files, so no disk need be shared."""

import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from striation.analysis.analyse import analyse
from striation.analysis.solving.fingerprint import versions
from striation.analysis.solving.workers import Workers
from striation.case.case import Case
from striation.errors import InputError, SolveError
from striation.report.write import write_results


@dataclass(frozen=True)
class Delivery:
    status: Literal["ok", "bad input", "failed"]
    error: str = ""
    files: dict[str, bytes] = field(default_factory=dict)


@dataclass(frozen=True)
class Job:
    number: int
    case: Case
    report: bool
    cache: bool
    threads: int
    version: str


def do_job(job: Job) -> Delivery:
    if (own := versions()["striation"]) != job.version:
        return Delivery("failed", f"the worker has Striation {own}, not {job.version}; install the same version")
    try:
        with Workers(job.threads, None, job.cache) as workers, tempfile.TemporaryDirectory() as scratch:
            write_results(analyse(job.case, workers), Path(scratch), job.report)
            return Delivery("ok", files={path.name: path.read_bytes() for path in Path(scratch).iterdir()})
    except InputError as error:
        return Delivery("bad input", str(error))
    except SolveError as error:
        return Delivery("failed", str(error))
    except Exception as error:  # whatever goes wrong with one case, the others must go on
        return Delivery("failed", f"{type(error).__name__}: {error}")
