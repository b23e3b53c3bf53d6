"""A pool of local processes.

multiprocessing would run the user's script again where it has no `__main__` guard, and its pools lose every job
when one worker dies.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress

from striation.batches.job import Job, JobResult, packed

ATTEMPTS = 2  # a worker may be killed through no fault of its job


class _Worker:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._lock, self._closed = threading.Lock(), False

    def do(self, job: Job) -> JobResult:
        for _ in range(ATTEMPTS):
            with self._lock:
                if self._closed:
                    break
                process = self._process = self._process or _start()
            assert process.stdin is not None and process.stdout is not None
            try:
                pickle.dump(packed(job), process.stdin)
                process.stdin.flush()
                job_result: JobResult = pickle.load(process.stdout)
                return job_result
            except (OSError, EOFError, pickle.UnpicklingError):
                self.reap()
        return JobResult("failed", "its worker died twice, perhaps for lack of memory; try fewer jobs")

    def kill(self) -> None:
        with self._lock:
            self._closed = True
            if self._process:
                self._process.kill()

    def reap(self) -> None:
        with self._lock:
            process, self._process = self._process, None
        if process:
            with suppress(OSError), process:
                process.kill()


def run_locally(jobs: Iterator[Job], count: int) -> Generator[tuple[int, JobResult], None, None]:
    """Yield each job's number and result as it ends. A job is taken only when a worker is free."""
    workers = [_Worker() for _ in range(count)]
    idle, threads = list(workers), ThreadPoolExecutor(count, thread_name_prefix="striation")
    running: dict[Future[JobResult], tuple[int, _Worker]] = {}
    delivered: list[tuple[int, JobResult]] = []
    try:
        while True:
            while idle and (job := next(jobs, None)):
                worker = idle.pop()
                running[threads.submit(worker.do, job)] = job.number, worker
            yield from delivered  # only now, so that no worker waits while files are written
            if not running:
                return
            delivered = []
            for future in wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done:
                number, worker = running.pop(future)
                idle.append(worker)
                delivered.append((number, future.result()))
    finally:
        for worker in workers:
            worker.kill()
        threads.shutdown()
        for worker in workers:
            worker.reap()


def _start() -> subprocess.Popen[bytes]:
    # -P keeps the user's own modules in the working directory from shadowing libraries.
    command = [sys.executable, "-P", "-m", "striation.batches.worker"]
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    errors = None if sys.__stderr__ else subprocess.DEVNULL  # under pythonw there is none to inherit
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors, env=environment)
