"""What interpolating between solved crack lengths costs a life, interval by interval."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from striation.kinetics.damage.stepping import DamageGrowth, DamageSource, step_damage
from striation.kinetics.laws.k_sampling import typical_rate
from striation.kinetics.laws.k_table import KTable
from striation.kinetics.laws.table_rates import total_rate
from striation.kinetics.layers import Layers
from striation.kinetics.path import CrackPath
from striation.materials.elasticity import Floats
from striation.materials.interpolation import interpolate, monotone_cubic
from striation.materials.strain_life import LifeCurve

ALLOWED_ERROR = 0.02
TARGET_ERROR = 0.008  # the estimate is itself rough, so automatic lengths aim well under what is allowed
AMPLITUDE_POWER = 0.4  # of the typical rate, which a tip's strain about follows

# Lengths are chosen for a typical steel and equal shares first, so that other lives or shares reuse the solutions.
TYPICAL_LIVES = Layers((LifeCurve(np.array([1e-6, 6e-4, 2.5e-3, 0.1]), np.array([1e13, 1e7, 1e4, 4.0]), (0, 1)),))


def interpolation_errors(
    path: CrackPath, sources: Sequence[DamageSource], growth: DamageGrowth, lengths: Sequence[float]
) -> Floats:
    """Return the share of the life that another interpolation would change, in each interval of `lengths`."""
    other = step_damage(path, [replace(source, table=source.table.smoothed()) for source in sources])
    steps = min(len(growth.cycles), len(other.cycles))
    change = np.diff(growth.cycles[:steps] - other.cycles[:steps])
    errors, _ = np.histogram(growth.lengths[: steps - 1], bins=lengths, weights=change)
    initiation = 0.0
    if path.initial == 0:  # it needs no interpolation, and would hide the errors of the growth that follows
        errors[0], initiation = 0, growth.cycles[min(1, steps - 1)]
    return np.asarray(errors / max(growth.cycles[-1] - initiation, np.finfo(float).tiny))


def errors_by_k(tables: Sequence[KTable], lengths: Sequence[float], reach: float, in_logs: bool = False) -> Floats:
    """Likewise, for an amplitude that follows K. K is known more densely, so this sees what lies between."""
    cracks = np.array([length for length in lengths if length])
    if len(cracks) < 2 or reach <= cracks[0]:
        return np.zeros(max(len(lengths) - 1, 1))
    dense = np.geomspace(cracks[0], min(reach, cracks[-1]), 600)
    true, known = (total_rate(tables, typical_rate, at) + 1e-30 for at in (dense, cracks))
    if in_logs:
        guessed = np.exp(monotone_cubic(np.log(cracks), np.log(known), np.log(dense)))
    else:
        guessed = interpolate(cracks, known**AMPLITUDE_POWER, dense) ** (1 / AMPLITUDE_POWER)
    cycles = np.gradient(dense) / true
    return np.asarray(np.histogram(dense, bins=lengths, weights=cycles * (true / guessed - 1))[0] / cycles.sum())
