"""The crack lengths at which a case is solved."""

import math
from dataclasses import dataclass

import numpy as np

from striation.analysis.solving.solves import Solves
from striation.case.case import Case, MeshedCase
from striation.kinetics.laws.k_sampling import KSampling, typical_rate
from striation.kinetics.laws.path_growth import fracture_length, law_rate
from striation.kinetics.path import CrackPath
from striation.solver.cracks.k_lengths import MOST_K_LENGTHS, first_k_lengths, new_lengths
from striation.solver.cracks.lengths import middles

FIRST_SPACING = 0.4
ANCHORED_SPACING = 0.7  # K carries most of the trend


@dataclass(frozen=True, eq=False)
class SampledK:
    sampling: KSampling
    given: list[float]
    """The lengths that it started from."""
    reach: float
    """Of the crack, before any fracture."""

    @property
    def exhausted(self) -> bool:
        return len(self.sampling.lengths) >= MOST_K_LENGTHS


def solved_lengths(case: MeshedCase, path: CrackPath) -> list[float]:
    """The user's lengths that the crack reaches, with the ends of the path if they leave those out; or ours."""
    first, tips, lengths = case.first_meshed, case.tip_lengths, set() if path.initial else {0.0}
    if path.final <= first:
        lengths.add(first)
    elif case.lengths is None:
        spacing = ANCHORED_SPACING if case.model.anchored else FIRST_SPACING
        lengths.update(tips.spaced(first, path.final, spacing, path.segment_count))
    else:
        listed = {length for length in case.lengths if path == case.path or length <= path.final}
        lengths |= listed | ({first} if min(listed, default=math.inf) > (first if path.initial else 0) else set())
        if max(lengths) < path.lengths[-2]:
            lengths.add(path.final)
    return tips.meshable([*lengths, *tips.beside_joints(path.initial, path.final)])


def sample_k(case: Case, path: CrackPath, solves: Solves) -> SampledK | None:
    """Solve K until the life is settled and no fracture can hide between lengths. None if there is none to judge."""
    if not isinstance(case, MeshedCase):
        return None
    given = [length for length in solved_lengths(case, path) if length]
    profiles = [profile for plan in solves.plans.loaded for profile in plan.profiles]
    solves.k.add(first_k_lengths(case.section, given, not solves.plans.scheduled, profiles))
    named = [case.laws[name] for name in (case.model.method, case.model.anchor) if name and name in case.laws]
    rates = [typical_rate, *map(law_rate, named)]
    while len(lengths := solves.k.lengths) > 2:
        sampling = KSampling(solves.k.tables(regimes=[plan.regime for plan in solves.plans.solved]))
        reach = fracture_length(lengths[0], lengths[-1], sampling.tables, case.toughness_at) or lengths[-1]
        rough = np.any([sampling.rough(rate, reach) for rate in rates], axis=0)
        rough |= sampling.hiding_fracture(case.toughness_at(sampling.lengths), reach)
        more = new_lengths(case.section, lengths, middles(lengths, rough, case.span))[: MOST_K_LENGTHS - len(lengths)]
        if not more:
            return SampledK(sampling, given, reach)
        solves.k.add(more)
    return None
