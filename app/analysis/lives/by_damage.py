"""The damage method: solutions at a few lengths → strain tables → stepping."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from striation.analysis.lives.depths import life_over_depths
from striation.analysis.lives.ends.fracture import unbroken_path
from striation.analysis.lives.life_curves import life_curves
from striation.analysis.lives.outcome import Outcome
from striation.analysis.solving.lengths import solved_lengths
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.strains import Strains
from striation.case.case import Case, MeshedCase
from striation.case.regimes import Regime
from striation.kinetics.damage.length_errors import (
    ALLOWED_ERROR,
    TARGET_ERROR,
    TYPICAL_LIVES,
    errors_by_k,
    interpolation_errors,
)
from striation.kinetics.damage.stepping import DamageGrowth, DamageSource, step_damage
from striation.kinetics.layers import Layers
from striation.kinetics.life import Life
from striation.kinetics.path import CrackPath
from striation.materials.elasticity import Floats
from striation.materials.strain_life import LifeCurve

Sources = dict[Regime, list[DamageSource]]


@dataclass(frozen=True, eq=False, kw_only=True)
class DamageOutcome(Outcome):
    strains: Strains
    path: CrackPath
    """Up to any fracture."""
    sources: Sources
    stepped: DamageGrowth
    length_errors: list[Floats]
    """Estimates of what interpolation costs, each by the intervals between solved lengths."""


def damage_life(case: Case, path: CrackPath, solves: Solves) -> DamageOutcome:
    return life_over_depths(case, solves, partial(_life_at_one_depth, path))


def damage_sources(regime: Regime, strains: Strains, lives: Layers[LifeCurve]) -> list[DamageSource]:
    tables = strains.tables(regime)
    return [
        DamageSource(table, lives, share) for table, share in zip(tables, regime.kind_shares(len(tables)), strict=True)
    ]


def _life_at_one_depth(path: CrackPath, strains: Strains) -> DamageOutcome:
    case, solves = strains.case, strains.solves
    path, stop = unbroken_path(case, path, solves)
    lives = {regime: life_curves(case, solves.plans[regime], path) for regime in case.regimes}
    if isinstance(case, MeshedCase):
        solves.cyclic.add(solved_lengths(case, path))
    sources, growth, errors = _grow(path, strains, lives)
    ends = np.cumsum([len(own) for own in sources.values()])
    return DamageOutcome(
        Life(growth.lengths, growth.cycles, "arrest" if growth.arrested else stop),
        strain_tables=[own[0].table for own in sources.values()],
        damage_shares=[float(part.sum()) for part in np.split(growth.damage_shares, ends[:-1])],
        initiation_cycles=float(growth.cycles[1]) if path.initial == 0 and len(growth.cycles) > 1 else None,
        rate_basis="calibrated segment" if all(m.calibration for m in case.layers.items) else "smooth specimens",
        strains=strains,
        path=path,
        sources=sources,
        stepped=growth,
        length_errors=errors,
    )


def _grow(
    path: CrackPath, strains: Strains, lives: dict[Regime, Layers[LifeCurve]]
) -> tuple[Sources, DamageGrowth, list[Floats]]:
    """Step the damage, solving at more lengths while the choice is ours and interpolation costs too much."""
    case, solves = strains.case, strains.solves
    while True:
        sources = {regime: damage_sources(regime, strains, lives[regime]) for regime in case.regimes}
        together, lengths = [source for own in sources.values() for source in own], solves.cyclic.lengths
        growth = step_damage(path, together)
        if len(lengths) < 2:
            return sources, growth, []
        errors, more = interpolation_errors(path, together, growth, lengths), []
        by_k = errors_by_k(solves.k.tables(), lengths, growth.lengths[-1])
        if isinstance(case, MeshedCase) and case.lengths is None:
            typical = [
                replace(source, lives=TYPICAL_LIVES, share=source.share / (regime.share or 1))
                for regime, own in sources.items()
                for source in own
            ]
            typical_errors = interpolation_errors(path, typical, step_damage(path, typical), lengths)
            more = case.tip_lengths.further(lengths, typical_errors, TARGET_ERROR)
            more = more or case.tip_lengths.further(lengths, errors, 0.75 * ALLOWED_ERROR)
            more = more or case.tip_lengths.further(lengths, by_k, ALLOWED_ERROR)
        if not more:
            return sources, growth, [errors, by_k]
        solves.cyclic.add(more)
