"""The crack lengths at which a case is solved."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from striation.analysis.solving.solves import Solves
from striation.case.case import MeshedCase
from striation.kinetics.laws.k_sampling import KSampling, typical_rate
from striation.kinetics.laws.k_table import KTable
from striation.kinetics.laws.table_rates import law_rate, total_rate
from striation.kinetics.path import CrackPath
from striation.solver.cracks.k_lengths import MOST_K_LENGTHS, first_k_lengths, new_lengths
from striation.solver.cracks.lengths import middles

FIRST_SPACING = 0.4
ANCHORED_SPACING = 1.2  # K carries most of the trend
MINOR_SHARE = 0.1


@dataclass(frozen=True, eq=False)
class SampledK:
    sampling: KSampling
    given: list[float]
    """The lengths that it started from."""
    reach: float
    """How far the crack gets before any fracture."""

    @property
    def exhausted(self) -> bool:
        return len(self.sampling.lengths) >= MOST_K_LENGTHS


def solved_lengths(case: MeshedCase, path: CrackPath) -> list[float]:
    """Choose the lengths at which to solve first, or take the user's, with the ends of the path if those lack them."""
    first, tips, lengths = case.first_meshed, case.tip_lengths, set() if path.initial else {0.0}
    # With an anchor, all flaws under the first crack share the lengths from there on, so that their lives rank.
    start = case.model.first_crack if case.model.anchored and first < case.model.first_crack < path.final else first
    first = first if path.initial else start
    if path.final <= first:
        lengths.add(first)
    elif case.lengths is None:
        spacing = ANCHORED_SPACING / case.model.refinement if case.model.anchored else FIRST_SPACING
        lengths.update(tips.spaced(start, path.final, spacing, path.segment_count), [first])
    else:
        listed = {length for length in case.lengths if path == case.path or length <= path.final}
        covered = first if path.initial or case.model.anchored else 0
        cracks = listed - {0.0} if case.model.anchored else listed
        lengths |= listed | ({first} if min(cracks, default=math.inf) > covered else set())
        if max(lengths) < path.lengths[-2]:
            lengths.add(path.final)
    return tips.meshable([*lengths, *tips.beside_joints(path.initial, path.final)])


def minor_regimes(tables: Sequence[KTable]) -> list[bool]:
    """Tell, for each regime's K, whether it has only a small share in a typical growth rate at every length."""
    rates = np.array([total_rate([table], typical_rate, tables[0].crack_lengths) for table in tables])
    return list(np.all(rates < MINOR_SHARE * rates.sum(axis=0), axis=1).tolist())


def sample_k(case: MeshedCase, path: CrackPath, solves: Solves, reach_now: Callable[[], float]) -> SampledK | None:
    """Solve K until the life is settled and no fracture can hide between lengths.

    `reach_now` gives the length of fracture by the K that is solved so far. With too few lengths to judge their
    sampling, the result is None.
    """
    given = [length for length in solved_lengths(case, path) if length]
    profiles = [profile for plan in solves.plans.loaded for profile in plan.profiles]
    solves.k.add(first_k_lengths(case.section, given, profiles))
    for _ in range(round(math.log2(case.model.refinement))):
        lengths = solves.k.lengths
        solves.k.add(new_lengths(case.section, lengths, middles(lengths, np.diff(lengths) > 0, case.span)))
    named = [case.laws[name] for name in (case.model.method, case.model.anchor) if name and name in case.laws]
    rates = [typical_rate, *map(law_rate, named)]
    while len(lengths := solves.k.lengths) > 2:
        sampling = KSampling(solves.k.tables([plan.regime for plan in solves.plans.solved]))
        reach = max(reach_now(), lengths[0])
        rough = np.any([sampling.rough(rate, reach) for rate in rates], axis=0)
        rough |= sampling.hiding_fracture(case.toughness_at(sampling.lengths), reach)
        more = new_lengths(case.section, lengths, middles(lengths, rough, case.span))
        if not (more := more[: max(MOST_K_LENGTHS - len(lengths), 0)]):
            return SampledK(sampling, given, reach)
        solves.k.add(more)
    return None
