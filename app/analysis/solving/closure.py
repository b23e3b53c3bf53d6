"""What a standing crack's solution lacks: a plastic wake, and the fading of a mean stress. Each takes another solve."""

from collections.abc import Mapping
from dataclasses import replace

from striation.analysis.solving.tasks import ROUGH, CycleTask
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
        task for task, share in shares.items() if share > LEAST_SHARE and solved[task].fields.at_min.in_contact.any()
    ]
    apart = workers.run([replace(task, increments=ROUGH, contact=False) for task in tasks])
    return {task: relaxed(solved[task], free, shares[task], ahead) for task, free in zip(tasks, apart, strict=True)}


def with_wake(solved: Solved, workers: Workers) -> Solved:
    """Add plasticity-induced closure: where it acts, only the loads above Newman's opening load strain it."""
    losses = {task: float(wake_loss(cycle.bulk_yielding, task.mesh.length)) for task, cycle in solved.items()}
    tasks = [task for task, loss in losses.items() if loss < 1]
    opened = workers.run([replace(task, closure=True) for task in tasks])
    return {task: blended(solved[task], part, losses[task]) for task, part in zip(tasks, opened, strict=True)}
