"""What a standing crack's solution lacks: a plastic wake, and the fading of a mean stress. Each takes another solve."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from striation.analysis.solving.tasks import FEW_INCREMENTS, CycleTask
from striation.analysis.solving.workers import Workers
from striation.kinetics.anchored.wake import toward_general_yielding, wake_loss
from striation.solver.cracks.blending import blended, relaxed
from striation.solver.cracks.cycle import CyclicSolution

# Contact leaves a symmetric cycle of general yielding about this much of its tip's strain, or 0.7 of its range of K.
SYMMETRIC_SHARE = 0.55
LEAST_SHARE = 0.01  # so little is not worth a solve

Solved = Mapping[CycleTask, CyclicSolution]


def with_relaxed_mean(solved: Solved, workers: Workers, ahead: bool) -> Solved:
    """Kinematic hardening keeps a compressive mean stress for ever, but a metal that yields back and forth loses it.

    So contact may then take no more from the root's strain than it does in a symmetric cycle; with `ahead`, nor from
    the strain ahead of it.
    """
    shares = {
        task: SYMMETRIC_SHARE * float(toward_general_yielding(cycle.cyclic_yielding)) for task, cycle in solved.items()
    }
    tasks = [
        task
        for task, share in shares.items()
        if share > max(LEAST_SHARE, 0 if ahead else _surely_left(solved[task]))
        and solved[task].fields.at_min.in_contact.any()
    ]
    fewest = [min(task.increments, FEW_INCREMENTS, key=lambda increments: increments.measured) for task in tasks]
    apart = workers.run([replace(task, increments=few, contact=False) for task, few in zip(tasks, fewest, strict=True)])
    return {task: relaxed(solved[task], free, shares[task], ahead) for task, free in zip(tasks, apart, strict=True)}


def _surely_left(solution: CyclicSolution) -> float:
    """Return a low estimate of the share of the root's strain that contact leaves, by the tensile part of the cycle.

    The strain goes about as the square of the range. Yielding moves a mean stress toward zero, so any cycle may become
    a symmetric one.
    """
    opening = solution.history.opening
    tensile = max(float(opening.max()), 0) / max(float(np.ptp(opening)), 1e-300)
    return 0.8 * min(tensile**2, SYMMETRIC_SHARE)


def with_wake(solved: Solved, workers: Workers) -> Solved:
    """Add plasticity-induced closure: where it acts, only the loads above Newman's opening load strain it."""
    losses = {task: float(wake_loss(cycle.bulk_yielding, task.mesh.length)) for task, cycle in solved.items()}
    tasks = [task for task, loss in losses.items() if loss < 1]
    opened = workers.run([replace(task, closure=True) for task in tasks])
    return {task: blended(solved[task], part, losses[task]) for task, part in zip(tasks, opened, strict=True)}
