"""The same jobs on Dask distributed, which gives a dead worker's job to another."""

import logging
from asyncio import CancelledError
from collections.abc import Generator, Iterator
from contextlib import contextmanager, suppress
from itertools import chain
from typing import Any

from striation.batches.job import Job, JobResult, do_job, packed
from striation.errors import InputError

CONNECT_SECONDS = 10
WORKER_SECONDS = 60
_NO_WORKERS = "the scheduler at {} has no workers, or has gone; start them, and repeat the batch"


class _ClusterLostError(Exception):
    """The scheduler has gone, or every one of its workers has."""


def run_on_cluster(jobs: Iterator[Job], address: str) -> Generator[tuple[int, JobResult], None, None]:
    """Yield each job's number and result. If the cluster is lost, each remaining job gets a result that says so."""
    try:
        import distributed
    except ImportError:
        raise InputError(
            "a scheduler needs Dask; install Striation with its extra, as in pip install '.[cluster]'"
        ) from None
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address} ({error}); check the address") from None
    with _without_cancellations(), client:
        if not _threads(client):
            raise InputError(_NO_WORKERS.format(address))
        running: dict[int, Any] = {}
        try:
            yield from _job_results(client, jobs, running)
        except _ClusterLostError:
            unfinished = JobResult("failed", f"not finished: {_NO_WORKERS.format(address)}")
            for number in chain(running, (job.number for job in jobs)):
                yield number, unfinished


def _job_results(client: Any, jobs: Iterator[Job], running: dict[int, Any]) -> Iterator[tuple[int, JobResult]]:
    """Keep the cluster busy, and yield results as they come. `running` holds each unfinished job's future."""
    import distributed

    while threads := _threads(client):
        while len(running) < 2 * threads and (job := next(jobs, None)):
            payload, running[job.number] = packed(job), None
            with _needing_scheduler():
                running[job.number] = client.submit(do_job, payload, pure=False)
        if not running:
            return
        with _needing_scheduler(), suppress(TimeoutError), client.as_current():
            distributed.wait(list(running.values()), timeout=5, return_when="FIRST_COMPLETED")
        for number in [number for number, future in running.items() if future.done()]:
            job_result = _job_result(running[number])
            del running[number]
            yield number, job_result
    raise _ClusterLostError


@contextmanager
def _without_cancellations() -> Iterator[None]:
    """Silence the traceback that a client logs when it is closed while trying to reconnect."""

    def wanted(record: logging.LogRecord) -> bool:
        return not (record.exc_info and isinstance(record.exc_info[1], CancelledError))

    logger = logging.getLogger("distributed.client")
    logger.addFilter(wanted)
    try:
        yield
    finally:
        logger.removeFilter(wanted)


@contextmanager
def _needing_scheduler() -> Iterator[None]:
    try:
        yield
    except (Exception, CancelledError) as error:  # a client whose scheduler has gone fails in many ways
        raise _ClusterLostError from error


def _threads(client: Any) -> int:
    """Count the cluster's worker threads. Return zero if the scheduler has no workers, or has gone."""
    with suppress(_ClusterLostError), _needing_scheduler():
        client.wait_for_workers(1, timeout=WORKER_SECONDS)
        return max(1, int(sum(client.nthreads().values())))
    return 0


def _job_result(future: Any) -> JobResult:
    with _needing_scheduler():
        if future.status == "error":  # such as a job that kills every worker it is given to
            error = future.exception()
            return JobResult("failed", f"{type(error).__name__}: {error}")
        job_result: JobResult = future.result()
        return job_result
