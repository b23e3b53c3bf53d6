"""One cyclic solution corrected by another of the same crack."""

from dataclasses import replace

import numpy as np

from striation.solver.cracks.cycle import CyclicSolution


def relaxed(solution: CyclicSolution, free: CyclicSolution, share: float, ahead: bool) -> CyclicSolution:
    """Allow for the relaxation of a compressive mean stress, which keeps the crack's faces from closing.

    The root's strain amplitude is raised to at least `share` of that in the solution whose faces are `free` of contact.
    With `ahead`, so is the amplitude ahead of the tip. A mean stress relaxes only where strain is imposed. Under a
    force, faces that pass through each other overload the ligament, so the share is reduced to match.
    """
    widths = np.resize(np.diff(solution.distances, prepend=0), len(solution.strain_amplitude))
    share *= min(1.0, float(widths @ solution.strain_amplitude / (widths @ free.strain_amplitude)))
    return replace(
        solution,
        root_amplitude=np.maximum(solution.root_amplitude, share * free.root_amplitude),
        strain_amplitude=np.maximum(solution.strain_amplitude, ahead * share * free.strain_amplitude),
    )


def blended(whole: CyclicSolution, open_part: CyclicSolution, wake_loss: float) -> CyclicSolution:
    """Interpolate between the solutions for the whole cycle and for its part above the opening load.

    `wake_loss` is the fraction of plasticity-induced closure that is lost: at 1, the whole cycle acts.
    """
    return replace(
        whole,
        strain_amplitude=wake_loss * whole.strain_amplitude + (1 - wake_loss) * open_part.strain_amplitude,
        stress_extremes=wake_loss * whole.stress_extremes + (1 - wake_loss) * open_part.stress_extremes,
    )
