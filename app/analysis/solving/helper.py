"""A second process that solves tasks. Tasks and answers pass as pickles.

Small solves spend much of their time in Python, where threads only take turns. multiprocessing would run the user's
script again where it has no `__main__` guard, so the process runs this module instead.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

from striation.analysis.solving.tasks import Task
from striation.errors import SolveError


class Helper:
    """It belongs to one thread, but any thread may close it."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._lock, self._closed = threading.Lock(), False

    def start(self) -> None:
        """Start the process if that was not tried before, and wait until it has loaded the solver."""
        with self._lock:
            if self._process or self._closed:
                return
            # -P keeps the user's own modules in the working directory from shadowing libraries.
            command, pipe = [sys.executable, "-P", "-m", __name__], subprocess.PIPE
            paths = os.pathsep.join(path for path in sys.path if path and Path(path) != Path.cwd())
            environment = {**os.environ, "PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1"}
            try:
                self._process = subprocess.Popen(
                    command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment
                )
            except OSError:
                self._closed = True
        self._exchange(None)

    def solve(self, task: Task[Any]) -> Any:
        """Return the task's answer, or None if the process cannot give one. The caller must then solve it itself."""
        answer = self._exchange(task)
        if isinstance(answer, SolveError):
            raise answer
        return answer

    def close(self) -> None:
        with self._lock:
            self._closed = True
            if self._process:
                self._process.kill()

    def reap(self) -> None:
        """Free the pipes of a closed process, once no thread uses them."""
        if self._process:
            with suppress(OSError), self._process:
                pass

    def _exchange(self, task: Task[Any] | None) -> Any:
        if self._closed or not (self._process and self._process.stdin and self._process.stdout):
            return None
        try:
            self._process.stdin.write(pickle.dumps(task))
            self._process.stdin.flush()
            return pickle.load(self._process.stdout)
        except (OSError, EOFError, pickle.PickleError):
            self.close()
            return None


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The run decides when this process ends.
    answers, parent = os.fdopen(os.dup(1), "wb"), os.getppid()
    os.dup2(2, 1)  # What a library prints must not break the stream.

    def checkpoint() -> None:
        if os.getppid() != parent:
            sys.exit()

    with suppress(EOFError, BrokenPipeError):
        while True:
            task = pickle.load(sys.stdin.buffer)
            try:
                answer = task.run(checkpoint) if task else None
            except SolveError as error:
                answer = error
            answers.write(pickle.dumps(answer))
            answers.flush()


if __name__ == "__main__":
    _serve()
