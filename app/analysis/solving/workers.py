"""Solves run side by side in threads: the kernels and the factorisation release the GIL.

Threads need no second start-up and no `__main__` guard, and cannot outlive the run.
"""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, as_completed
from typing import Any, Self, TypeVar

from threadpoolctl import threadpool_limits

from striation.analysis.solving.cache import Cache, cache_folder
from striation.analysis.solving.fingerprint import fingerprint
from striation.analysis.solving.tasks import Task
from striation.errors import InputError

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

    def __enter__(self) -> Self:
        self._blas_limit = threadpool_limits(1, "blas")  # its threads would only fight ours over small matrices
        return self

    def __exit__(self, *_: object) -> None:
        self._abandoned.set()
        self._pool.shutdown(cancel_futures=True)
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
        answer = task.run(self._checkpoint)
        if self._cache:
            self._cache.put(key, answer)
        return answer
