"""The anchored method: solutions at a few lengths → equivalent ranges → N(l) by the anchor's rates."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from striation.analysis.cracks.anchored import AnchoredCrack, SolvedTips
from striation.analysis.cracks.section import SectionCrack
from striation.analysis.lives.depths import life_over_depths
from striation.analysis.lives.outcome import Outcome
from striation.analysis.solving.strains import Strains
from striation.kinetics.anchored.wake import SMALL_SCALE
from striation.kinetics.damage.length_errors import ALLOWED_ERROR, errors_by_k
from striation.kinetics.engine.growth import grow
from striation.kinetics.engine.limits import Limits
from striation.kinetics.engine.model import Cracks
from striation.kinetics.engine.track import STEP
from striation.kinetics.life import Life
from striation.materials.elasticity import Floats
from striation.materials.growth.law import weakest_basis

K_ERROR_SHARE = 0.25  # K itself is known between the lengths, and only the yielding that follows it is not


@dataclass(frozen=True, eq=False, kw_only=True)
class AnchoredOutcome(Outcome):
    strains: Strains
    tips: SolvedTips
    length_errors: Floats
    """What interpolation costs, by the intervals between solved lengths."""


def anchored_life(crack: SectionCrack, limits: Limits) -> AnchoredOutcome:
    """Find the anchored life. For a case with no anchor of its own, it makes do with the lengths solved already."""
    return life_over_depths(crack, partial(_life_at_one_depth, crack, limits))


def _life_at_one_depth(crack: SectionCrack, limits: Limits, strains: Strains) -> AnchoredOutcome:
    """Grow the crack, and solve at more lengths while the choice is ours and interpolation costs too much."""
    case, solves = strains.case, crack.solves
    if case.model.anchored:
        crack.solve_tips(crack.ending(limits.service)[0], case.lengths)
    while True:
        tips = SolvedTips.of(strains)
        model, lengths = AnchoredCrack(crack, {1.0: tips}), tips.tables[0].crack_lengths.tolist()
        life = grow(model.rate, limits, crack.start, STEP / case.model.refinement).life()
        errors = _interpolation_errors(crack, tips, life)
        if max(table.yielding.max() for table in tips.tables) > SMALL_SCALE / 4:  # more may hide between them
            by_k = K_ERROR_SHARE * errors_by_k(crack.k_tables, lengths, life.lengths[-1], in_logs=True)
            errors = np.where(np.abs(by_k) > np.abs(errors), by_k, errors)
        ours, allowed = case.model.anchored and case.lengths is None, 0.75 * ALLOWED_ERROR / case.model.refinement
        if not (ours and (more := crack.case.tip_lengths.further(lengths, errors, allowed))):
            break
        solves.cyclic.add(more)
    return AnchoredOutcome(
        life=life,
        crack=crack,
        limits=limits,
        rate=model.rate,
        rate_basis=weakest_basis(model.rate.laws.items),
        anchor=" and ".join(dict.fromkeys(name for name, _ in case.anchors.items)),
        strain_tables=[strains.tables(regime)[0] for regime in case.regimes],
        strains=strains,
        tips=tips,
        length_errors=errors,
    )


def _interpolation_errors(crack: SectionCrack, tips: SolvedTips, life: Life) -> Floats:
    """Return, by the intervals between solved lengths, half of what straight interpolation would change in the life."""
    solved, steps = tips.tables[0].crack_lengths, life.growth_steps
    if len(solved) < 2 or not steps.any():
        return np.zeros(max(len(solved) - 1, 1))
    plain, middles = (
        replace(tips, tables=[replace(t, curved=False) for t in tips.tables]),
        Cracks.of(life.middles[:, None]),
    )
    ours, theirs = (AnchoredCrack(crack, {1.0: each}).rate.velocity(middles)[:, 0] + 1e-300 for each in (tips, plain))
    change = steps * (ours - theirs) / (ours + theirs) / steps.sum()
    return np.asarray(np.histogram(life.middles, bins=solved, weights=change)[0])
