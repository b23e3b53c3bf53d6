"""The two ways in which a run ends without a result."""


class InputError(ValueError):
    """The case cannot be run as written. The message names the file, the key or row, and the cure."""


class SolveError(RuntimeError):
    """The case is valid, but meshing or solving it failed."""
