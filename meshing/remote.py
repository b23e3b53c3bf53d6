"""gmsh in a process of its own, called as if it were in this one. Calls and answers pass as pickles.

That process runs this file as a script, so it imports nothing of Striation.
"""

import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import reduce
from typing import Any


class _Remote:
    """A proxy for `gmsh`, or for a name within it such as `gmsh.model.add`."""

    def __init__(self, process: subprocess.Popen[bytes], names: tuple[str, ...] = ()) -> None:
        self._process, self._names = process, names

    def __getattr__(self, name: str) -> "_Remote":
        return _Remote(self._process, (*self._names, name))

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        assert self._process.stdin is not None and self._process.stdout is not None
        try:
            pickle.dump((self._names, arguments, keywords), self._process.stdin)
            self._process.stdin.flush()
            answer = pickle.load(self._process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            answer = Exception("its process died, perhaps for lack of memory")  # gmsh too raises the bare base class.
        if isinstance(answer, Exception):
            raise answer
        return answer


@contextmanager
def remote_gmsh() -> Iterator[Any]:
    """Yield a gmsh that is not yet initialised, in a process that ends with the block."""
    command = [sys.executable, "-P", __file__]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path)), "OPENBLAS_NUM_THREADS": "1"}
    pipe = subprocess.PIPE
    process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment)
    try:
        yield _Remote(process)
    finally:
        with suppress(OSError), process:
            process.kill()


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The caller decides when this process ends.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What gmsh prints must not break the stream.
    import gmsh

    with suppress(EOFError):
        while True:
            names, arguments, keywords = pickle.load(sys.stdin.buffer)
            function: Any = reduce(getattr, names, gmsh)
            try:
                answer = function(*arguments, **keywords)
            except Exception as error:
                answer = error
            pickle.dump(answer, answers)
            answers.flush()


if __name__ == "__main__":
    _serve()
