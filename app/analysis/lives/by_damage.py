"""The main job: solutions at a few lengths → strain tables → damage stepping."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from striation.analysis.lives.life_curves import life_curves
from striation.analysis.lives.outcome import Outcome
from striation.analysis.results.record import Depth
from striation.analysis.solving.lengths import (
    ALLOWED_ERROR,
    TARGET_ERROR,
    errors_by_k,
    first_crack,
    further_lengths,
    interpolation_errors,
    solved_lengths,
)
from striation.analysis.solving.solutions import Solutions
from striation.analysis.validity.damage import damage_warnings, interpolation_warning
from striation.analysis.validity.laws import table_warnings
from striation.case.case import Case, Regime
from striation.kinetics.damage.stepping import DamageGrowth, DamageSource, step_damage
from striation.kinetics.laws.k_table import KTable
from striation.kinetics.laws.path_growth import fracture_length
from striation.kinetics.layers import Layers
from striation.kinetics.life import Life, Stop
from striation.kinetics.path import CrackPath
from striation.materials.strain_life import LifeCurve

# Lengths are chosen for a typical steel and equal shares first, so that other lives or shares reuse the solutions.
TYPICAL_LIVES = Layers((LifeCurve(np.array([1e-6, 6e-4, 2.5e-3, 0.1]), np.array([1e13, 1e7, 1e4, 4.0]), (0, 1)),))

Sources = dict[Regime, list[DamageSource]]


def damage_life(case: Case, path: CrackPath, solutions: Solutions) -> Outcome:
    return life_over_depths(case, path, solutions, _life_at_one_depth)


def life_over_depths(
    case: Case, path: CrackPath, solutions: Solutions, life_at: Callable[[Case, CrackPath, Solutions], Outcome]
) -> Outcome:
    """In a solid plate, that of the depth with the shortest life."""
    middle = life_at(case, path, solutions)
    if not (case.depths and case.meshed):
        return middle
    settled = replace(case, lengths=tuple(length for length in solutions.lengths if length))
    lives = [life_at(settled, path, solutions.at_depth(index)) for index in range(len(case.depths))]
    worst = int(np.argmin([np.inf if life.cycles is None else life.cycles for life in lives]))
    regime = int(np.argmax(lives[worst].damage_shares))
    depths = [
        Depth(
            depth_mm=depth,
            cycles=life.cycles,
            stop=life.life.stop,
            growth=life.growth,
            tip_amplitude=life.strain_tables[regime].strain_amplitude[:, 0].tolist(),
        )
        for depth, life in zip(case.depths, lives, strict=True)
    ]
    straight = "The front is kept straight, so each depth's life is found as if the others kept pace with it."
    return replace(lives[worst], warnings=[*lives[worst].warnings, straight], depths=depths[::-1], depth_index=worst)


def _life_at_one_depth(case: Case, path: CrackPath, solutions: Solutions) -> Outcome:
    path, stop = unbroken_path(case, path, solutions)
    lives = {regime: life_curves(case, regime, path, solutions) for regime in case.regimes}
    if case.meshed:
        solutions.add_cycles(solved_lengths(case, path))
    sources, growth, warnings = _grow(case, path, solutions, lives)
    if path.segment_count:
        warnings += damage_warnings(case, sources, growth, solutions)
    if math.isfinite(min(material.toughness for material in case.layers.items)):
        warnings += table_warnings(case, growth.lengths)
        unknown = [regime.name for regime in case.regimes if not solutions.k.table(regime)]
        warnings += [
            f'Regime "{name}": fracture is not checked, as it has no K; give it a k_table.' for name in unknown
        ]
    ends = np.cumsum([len(own) for own in sources.values()])
    return Outcome(
        Life(growth.lengths, growth.cycles, "arrest" if growth.arrested else stop),
        warnings,
        strain_tables=[own[0].table for own in sources.values()],
        damage_shares=[float(part.sum()) for part in np.split(growth.damage_shares, ends[:-1])],
        initiation_cycles=float(growth.cycles[1]) if path.initial == 0 and len(growth.cycles) > 1 else None,
        rate_basis="calibrated segment" if all(m.calibration for m in case.layers.items) else "smooth specimens",
    )


def unbroken_path(case: Case, path: CrackPath, solutions: Solutions) -> tuple[CrackPath, Stop]:
    length = breaking_length(case, path, solutions.k.tables())
    return (path, "final-length") if length is None else (replace(path, final=length), "fracture")


def breaking_length(case: Case, path: CrackPath, tables: list[KTable]) -> float | None:
    first = min(first_crack(case), path.final)
    return fracture_length(first, path.final, tables, case.toughness_at) if tables else None


def _grow(
    case: Case, path: CrackPath, solutions: Solutions, lives: dict[Regime, Layers[LifeCurve]]
) -> tuple[Sources, DamageGrowth, list[str]]:
    """Step the damage, solving at more lengths while the choice is ours and interpolation costs too much."""
    while True:
        sources = {regime: damage_sources(regime, solutions, lives[regime]) for regime in case.regimes}
        together = [source for own in sources.values() for source in own]
        growth = step_damage(path, together)
        if len(solutions.lengths) < 2:
            return sources, growth, []
        errors, more = interpolation_errors(path, together, growth, solutions.lengths), []
        by_k = errors_by_k(solutions.k.tables(), solutions.lengths, growth.lengths[-1])
        if case.lengths is None:
            typical = [
                replace(s, lives=TYPICAL_LIVES, share=s.share / (r.share or 1))
                for r, own in sources.items()
                for s in own
            ]
            typical_errors = interpolation_errors(path, typical, step_damage(path, typical), solutions.lengths)
            more = further_lengths(case, solutions.lengths, typical_errors, TARGET_ERROR)
            more = more or further_lengths(case, solutions.lengths, errors, 0.75 * ALLOWED_ERROR)
            more = more or further_lengths(case, solutions.lengths, by_k, ALLOWED_ERROR)
        if not more:
            return sources, growth, list(interpolation_warning(errors)) or list(interpolation_warning(by_k))
        solutions.add_cycles(more)


def damage_sources(regime: Regime, solutions: Solutions, lives: Layers[LifeCurve]) -> list[DamageSource]:
    tables = solutions.strain_tables(regime)
    return [
        DamageSource(table, lives, share) for table, share in zip(tables, regime.kind_shares(len(tables)), strict=True)
    ]
