"""One cyclic solution corrected by another of the same crack."""

from dataclasses import replace

import numpy as np

from striation.solver.cracks.cycle import CyclicSolution


def relaxed(own: CyclicSolution, free: CyclicSolution, share: float, ahead: bool) -> CyclicSolution:
    """Strained by at least this share of what it would be with `free` faces; with `ahead`, not only at its root.

    A mean relaxes only where strain is imposed. Under a force, faces that pass each other overload the ligament.
    """
    widths = np.resize(np.diff(own.distances, prepend=0), len(own.strain_amplitude))
    share *= min(1.0, float(widths @ own.strain_amplitude / (widths @ free.strain_amplitude)))
    return replace(
        own,
        root_amplitude=np.maximum(own.root_amplitude, share * free.root_amplitude),
        strain_amplitude=np.maximum(own.strain_amplitude, ahead * share * free.strain_amplitude),
    )


def blended(whole: CyclicSolution, open_part: CyclicSolution, wake_loss: float) -> CyclicSolution:
    return replace(
        whole,
        strain_amplitude=wake_loss * whole.strain_amplitude + (1 - wake_loss) * open_part.strain_amplitude,
        stress_extremes=wake_loss * whole.stress_extremes + (1 - wake_loss) * open_part.stress_extremes,
    )
