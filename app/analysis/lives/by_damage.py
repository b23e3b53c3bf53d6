"""The damage method: solutions at a few lengths → strain tables → stepping, segment by segment."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from striation.analysis.cracks.life_curves import life_curves
from striation.analysis.cracks.through import ThroughCrack
from striation.analysis.lives.depths import life_over_depths
from striation.analysis.lives.outcome import Outcome
from striation.analysis.solving.strains import Strains
from striation.case.regimes import Regime
from striation.kinetics.damage.length_errors import (
    ALLOWED_ERROR,
    TARGET_ERROR,
    TYPICAL_LIVES,
    errors_by_k,
    interpolation_errors,
)
from striation.kinetics.damage.stepping import DamageGrowth, DamageSource, step_damage
from striation.kinetics.engine.limits import Limits
from striation.kinetics.life import Life
from striation.kinetics.path import CrackPath
from striation.materials.elasticity import Floats

Sources = dict[Regime, list[DamageSource]]


@dataclass(frozen=True, eq=False, kw_only=True)
class DamageOutcome(Outcome):
    strains: Strains
    sources: Sources
    stepped: DamageGrowth
    length_errors: list[Floats]
    """Estimates of what interpolation costs, each by the intervals between solved lengths."""


def damage_life(crack: ThroughCrack, limits: Limits) -> DamageOutcome:
    """Step the damage as far as the limits allow."""
    return life_over_depths(crack, partial(_life_at_one_depth, crack, limits))


def damage_sources(strains: Strains, path: CrackPath) -> Sources:
    """Return each regime's kinds of cycle, with their strain tables and their life curves along a path."""
    sources = {}
    for regime in strains.case.regimes:
        tables, lives = strains.tables(regime), life_curves(strains.case, strains.solves.plans[regime], path)
        sources[regime] = list(map(DamageSource, tables, [lives] * len(tables), regime.kind_shares(len(tables))))
    return sources


def stepped_in_worst_order(path: CrackPath, sources: Sources) -> DamageGrowth:
    """Step the damage. Where regimes are paired, the unpaired order is tried too, and the shorter life counts."""
    orders = [[source for kinds in sources.values() for source in kinds]]
    if any(regime.is_pairs for regime in sources):
        orders.append(
            [
                replace(source, share=(source.share + regime.paired_share * (not number)) * (not regime.is_pairs))
                for regime, kinds in sources.items()
                for number, source in enumerate(kinds)
            ]
        )
    growths = [step_damage(path, order) for order in orders]
    return min(growths, key=lambda growth: np.inf if growth.arrested else growth.cycles[-1])


def _life_at_one_depth(crack: ThroughCrack, limits: Limits, strains: Strains) -> DamageOutcome:
    """Step the damage along the part of the path that the limits leave."""
    case, (path, stop) = strains.case, crack.ending(limits.service)
    crack.solve_tips(path, case.lengths)
    sources, growth, errors = _settled_growth(crack, path, strains)
    ends = np.cumsum([len(kinds) for kinds in sources.values()])
    shares = np.array([part.sum() for part in np.split(growth.damage_shares, ends)])
    steps, stop = np.zeros(len(growth.cycles) - 1, dtype=np.bool_), "arrest" if growth.arrested else stop
    return DamageOutcome(
        life=Life(growth.lengths, growth.cycles, stop, growth.lengths[:, None], shares, steps),
        crack=crack,
        limits=limits,
        rate=crack.any_rate,
        rate_basis="calibrated segment" if all(m.calibration for m in case.layers.items) else "smooth specimens",
        strain_tables=[kinds[0].table for kinds in sources.values()],
        strains=strains,
        sources=sources,
        stepped=growth,
        length_errors=errors,
    )


def _settled_growth(
    crack: ThroughCrack, path: CrackPath, strains: Strains
) -> tuple[Sources, DamageGrowth, list[Floats]]:
    """Step the damage, and solve at more lengths while the choice is ours and interpolation costs too much."""
    case, solves = strains.case, strains.solves
    while True:
        sources, lengths = damage_sources(strains, path), solves.cyclic.lengths
        growth = stepped_in_worst_order(path, sources)
        if len(lengths) < 2:
            return sources, growth, []
        together = [source for kinds in sources.values() for source in kinds]
        paired = step_damage(path, together) if case.regimes[-1].is_pairs else growth
        errors, more = interpolation_errors(path, together, paired, lengths), []
        by_k = errors_by_k(crack.k_tables, lengths, growth.lengths[-1])
        if case.lengths is None:
            typical = [
                replace(source, lives=TYPICAL_LIVES, share=source.share / (regime.share or 1))
                for regime, kinds in sources.items()
                for source in kinds
            ]
            typical_errors = interpolation_errors(path, typical, step_damage(path, typical), lengths)
            further = partial(solves.plans.solved[0].case.tip_lengths.further, lengths)
            more = further(typical_errors, TARGET_ERROR) or further(errors, 0.75 * ALLOWED_ERROR)
            more = more or further(by_k, ALLOWED_ERROR)
        if not more:
            return sources, growth, [errors, by_k]
        solves.cyclic.add(more)
