"""Using matplotlib without depending on the user's settings or changing them, and saying when it fails."""

import logging
import os
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache

from striation.errors import InputError

_LOCK = threading.RLock()  # matplotlib's settings are global


def load_matplotlib() -> None:
    """Import matplotlib, or raise InputError if it cannot be loaded."""
    with _LOCK:
        if problem := _import_problem():
            raise InputError(problem)


@cache  # after a failed import, a second one fails for another reason
def _import_problem() -> str:
    # matplotlib refuses to load under a backend that it does not know, though writing files needs none.
    backend = None if "matplotlib" in sys.modules else os.environ.pop("MPLBACKEND", None)
    try:
        import matplotlib
    except UnicodeDecodeError:
        return "matplotlib cannot read your matplotlibrc; save that file in UTF-8"
    except Exception as error:
        return f"matplotlib does not load ({error}); install it again"
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
    if backend:
        with suppress(ValueError, RuntimeError):
            matplotlib.rcParams["backend"] = backend  # as its import would have, for the caller's own plots
    return ""


@contextmanager
def plot_style() -> Iterator[None]:
    """Use matplotlib's default settings in place of the user's, for both making a figure and saving it."""
    load_matplotlib()
    import matplotlib

    defaults = matplotlib.rcParamsDefault
    with _LOCK, matplotlib.rc_context({key: defaults[key] for key in defaults if key != "backend"}):
        yield


def undrawn(what: str, error: Exception) -> str:
    """The sentence that the user gets in a figure's place."""
    reason = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return f"{what} could not be drawn ({' '.join(reason.split())[:300]}). The numbers are not affected."


def log_undrawn(sentences: Iterable[str]) -> None:
    """Log the figures that failed. Python warnings are avoided, as a caller may have turned them into errors."""
    for sentence in sentences:
        logging.getLogger("striation").warning(sentence)
