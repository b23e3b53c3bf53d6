"""The same jobs on Dask distributed, which gives a dead worker's job to another."""

from collections.abc import Generator, Iterator
from typing import Any

from striation.batches.job import Delivery, Job, do_job
from striation.errors import InputError

CONNECT_SECONDS = 10
WORKER_SECONDS = 60


def run_on_cluster(jobs: Iterator[Job], address: str) -> Generator[tuple[int, Delivery], None, None]:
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
    with client:
        running: dict[Any, int] = {}
        while True:
            window = 2 * _threads(client, address)
            while len(running) < window and (job := next(jobs, None)):
                running[client.submit(do_job, job, pure=False)] = job.number
            if not running:
                return
            try:
                with client.as_current():
                    done = distributed.wait(list(running), timeout=5, return_when="FIRST_COMPLETED").done
            except TimeoutError:
                continue
            for future in done:
                yield running.pop(future), _delivery(future)


def _threads(client: Any, address: str) -> int:
    try:
        client.wait_for_workers(1, timeout=WORKER_SECONDS)
        return max(1, int(sum(client.nthreads().values())))
    except (OSError, RuntimeError, AttributeError):  # a client whose scheduler has gone fails in several ways
        raise InputError(
            f"the scheduler at {address} has no workers, or has gone; start them, and repeat the batch"
        ) from None


def _delivery(future: Any) -> Delivery:
    try:
        delivery: Delivery = future.result()
    except Exception as error:  # such as a job that kills every worker it is given to
        return Delivery("failed", f"{type(error).__name__}: {error}")
    return delivery
