"""The lives of sampled flaws. Each keeps the proportions of the initial one."""

from dataclasses import replace

import numpy as np

from striation.analysis.flaws.life import FlawOutcome, carried_load
from striation.analysis.risk.levels import SOLVED_TAIL
from striation.case.case import FlawCase
from striation.kinetics.risk.response import sampled_lives
from striation.materials.elasticity import Floats

STEP = 0.06


def flaw_samples(case: FlawCase, main: FlawOutcome, samples: Floats) -> Floats:
    """`samples` are rows of initial lengths, loads and strengths."""
    limits, loading = main.model.limits, main.model.loading
    tails = np.minimum(np.quantile(samples[1], [SOLVED_TAIL, 1 - SOLVED_TAIL]).round(2), 0.97 * carried_load(limits))
    if carried_load(limits) > 1:
        loading = replace(main.walls.loading(np.unique([1.0, *tails]).tolist()), anchored=loading.anchored)
    model = replace(main.model, loading=loading)

    def lives_of(parts: Floats) -> Floats:
        lives = model.grow(case.flaws(parts[0]), case.path.final, parts[1], parts[2], STEP)
        return np.where(np.array(lives.stops) == "arrest", np.inf, lives.cycles[-1])

    return sampled_lives(samples, lives_of)
