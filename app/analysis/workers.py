"""Solves run side by side in threads: the kernels and the factorisation release the GIL.

Threads need no second start-up and no `__main__` guard, and cannot outlive the run.
"""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, as_completed
from typing import Self, TypeVar

from threadpoolctl import threadpool_limits

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
Progress = Callable[[int, int], None]
"""Called with the solves done and the solves planned so far."""


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Workers:
    def __init__(self, jobs: int | None, progress: Progress | None) -> None:
        self._pool = ThreadPoolExecutor(jobs or available_cores(), thread_name_prefix="striation")
        self._progress = progress or (lambda done, planned: None)
        self._abandoned = threading.Event()
        self._done = self._planned = 0

    def __enter__(self) -> Self:
        self._blas_limit = threadpool_limits(1, "blas")  # its threads would only fight ours over small matrices
        return self

    def __exit__(self, *_: object) -> None:
        self._abandoned.set()
        self._pool.shutdown(cancel_futures=True)
        self._blas_limit.restore_original_limits()

    def checkpoint(self) -> None:
        """Long solves call this, so that they end soon after an interrupt or another solve's failure."""
        if self._abandoned.is_set():
            raise CancelledError

    def map(self, solve: Callable[[Item], Outcome], items: Sequence[Item]) -> list[Outcome]:
        futures = [self._pool.submit(solve, item) for item in items]
        self._planned += len(futures)
        self._progress(self._done, self._planned)
        for future in as_completed(futures):
            future.result()
            self._done += 1
            self._progress(self._done, self._planned)
        return [future.result() for future in futures]
