"""Solves run side by side in threads, and each is done only once.

The kernels and the factorisation release the GIL, so threads serve for large solves, and they need no start-up. In a
run that goes on for long, a few threads also pass their solves to a process of their own.
"""

import os
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, as_completed
from contextlib import suppress
from typing import Any, Self, TypeVar

from threadpoolctl import threadpool_limits

from striation.analysis.solving.cache import Cache, cache_folder
from striation.analysis.solving.fingerprint import fingerprint
from striation.analysis.solving.helper import Helper
from striation.analysis.solving.tasks import Task
from striation.errors import InputError

HELPER_WORTH = 3.0  # seconds of waiting solves, as judged by those done so far, that repay the start of a process
MOST_HELPERS = 3  # each takes about 200 MB

Answer = TypeVar("Answer")
Progress = Callable[[int, int], None]
"""Called with the solves done and the solves planned so far."""


def job_count(jobs: int | None) -> int:
    """Return the number of jobs that was asked for, or else one for each core."""
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs is {jobs}, but must be at least 1")
    return jobs or (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)


class Workers:
    def __init__(self, jobs: int | None, progress: Progress | None, cache: bool) -> None:
        self._cache = Cache(cache_folder()) if cache else None
        self._pool = ThreadPoolExecutor(job_count(jobs), thread_name_prefix="striation")
        self._progress = progress or (lambda done, planned: None)
        self._abandoned = threading.Event()
        self._done = self._planned = 0
        self._answers: dict[str, Any] = {}
        self._started: dict[str, Future[Any]] = {}
        self._helpers = [Helper() for _ in range(min(job_count(jobs) - 1, MOST_HELPERS))]
        self._unclaimed, self._of_thread = list(self._helpers), threading.local()
        self._seconds: list[float] = []

    def __enter__(self) -> Self:
        self._blas_limit = threadpool_limits(1, "blas")  # its threads would only fight ours over small matrices
        return self

    def __exit__(self, *_: object) -> None:
        self._abandoned.set()
        for helper in self._helpers:
            helper.close()
        self._pool.shutdown(cancel_futures=True)
        for helper in self._helpers:
            helper.reap()
        self._blas_limit.restore_original_limits()

    def _checkpoint(self) -> None:
        if self._abandoned.is_set():
            raise CancelledError

    def start(self, tasks: Sequence[Task[Any]]) -> list[str]:
        """Begin these without waiting. A later `run` of equal tasks collects them. Return their keys."""
        keys = [fingerprint(task) for task in tasks]
        for key, task in zip(keys, tasks, strict=True):
            if key not in self._started and not self._recall(key):
                self._started[key] = self._pool.submit(self._solve, key, task)
                self._planned += 1
        return keys

    def run(self, tasks: Sequence[Task[Answer]]) -> list[Answer]:
        keys = self.start(tasks)
        futures = {self._started[key]: key for key in keys if key not in self._answers}
        self._progress(self._done, self._planned)
        for future in as_completed(futures):
            self._answers[futures[future]] = future.result()
            self._done += 1
            self._progress(self._done, self._planned)
        return [self._answers[key] for key in keys]

    def _recall(self, key: str) -> bool:
        if key not in self._answers and self._cache and (answer := self._cache.get(key)) is not None:
            self._answers[key] = answer
        return key in self._answers

    def _solve(self, key: str, task: Task[Answer]) -> Answer:
        helper, start = self._own_helper(), time.perf_counter()
        answer: Answer | None = helper.solve(task) if helper else None
        if answer is None:
            self._checkpoint()
            answer = task.run(self._checkpoint)
        self._seconds.append(time.perf_counter() - start)
        if self._cache:
            self._cache.put(key, answer)
        return answer

    def _own_helper(self) -> Helper | None:
        """Return this thread's process. It takes one, if any is left, once enough work is waiting."""
        if not hasattr(self._of_thread, "helper"):
            done = len(self._seconds)
            if not done or (self._planned - done) * sum(self._seconds) / done <= HELPER_WORTH:
                return None
            with suppress(IndexError):
                self._of_thread.helper = self._unclaimed.pop()
                self._of_thread.helper.start()
        return getattr(self._of_thread, "helper", None)
