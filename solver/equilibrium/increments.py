"""Following a load path increment by increment, halving any increment that fails."""

from collections.abc import Callable, Iterator, Sequence

from striation.solver.equilibrium.body import Instant, State
from striation.solver.equilibrium.newton import Newton, NotConvergedError

MAX_CUTBACKS = 8

LoadPath = Callable[[float], Instant]
"""What acts on the body, as a function of pseudo-time."""


def follow(newton: Newton, start: State, path: LoadPath, times: Sequence[float]) -> Iterator[tuple[float, State]]:
    """Yield each time and equilibrium from `start` at times[0] to times[-1], along one branch with no reversal."""
    state, now = start, times[0]
    rate = 0 * start.displacement
    targets = [(time, 0) for time in reversed(times[1:])]
    while targets:
        time, cutbacks = targets.pop()
        try:
            reached = newton.solve(state, path(time), state.displacement + (time - now) * rate)
        except NotConvergedError:
            if cutbacks == MAX_CUTBACKS:
                raise
            targets += [(time, cutbacks + 1), ((now + time) / 2, cutbacks + 1)]
            continue
        rate = (reached.displacement - state.displacement) / (time - now)
        state, now = reached, time
        yield time, state
