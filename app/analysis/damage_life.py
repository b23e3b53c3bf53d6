"""The main job: solutions at a few lengths → strain tables → damage stepping."""

from dataclasses import replace

from striation.analysis.lengths import further_lengths, interpolation_errors, solved_lengths
from striation.analysis.outcome import Outcome
from striation.analysis.solutions import Solutions
from striation.analysis.validity import damage_warnings, interpolation_warning
from striation.case.case import Case, Regime
from striation.kinetics.damage import DamageGrowth, DamageSource, step_damage
from striation.kinetics.k_growth import fracture_length
from striation.kinetics.life import Life, Stop
from striation.kinetics.path import CrackPath


def damage_life(case: Case, path: CrackPath, solutions: Solutions) -> Outcome:
    stop: Stop = "final-length"
    if (length := _fracture_length(case, path, solutions)) is not None:
        path, stop = replace(path, final=length), "fracture"
    if solutions.meshed:
        solutions.add_cycles(solved_lengths(case, path))
    sources, growth, warnings = _grow(case, path, solutions)
    if path.segment_count:
        warnings += damage_warnings(case, sources, growth)
    life = Life(growth.lengths, growth.cycles, "arrest" if growth.arrested else stop)
    return Outcome(life, warnings, [source.table for source in sources])


def _fracture_length(case: Case, path: CrackPath, solutions: Solutions) -> float | None:
    tables = [table for regime in case.regimes if (table := solutions.k_table(regime))]
    if not tables:
        return None
    return fracture_length(path.initial, path.final, tables, lambda lengths: lengths * 0 + case.material.toughness)


def _grow(case: Case, path: CrackPath, solutions: Solutions) -> tuple[list[DamageSource], DamageGrowth, list[str]]:
    """Step the damage, solving at more lengths while the choice is ours and interpolation costs too much."""
    while True:
        sources = [_source(case, regime, solutions) for regime in case.regimes]
        growth = step_damage(path, sources)
        if case.section is None or len(solutions.lengths) < 2:
            return sources, growth, []
        errors = interpolation_errors(path, sources, growth, solutions.lengths)
        more = [] if case.lengths else further_lengths(solutions.lengths, errors, path, case.section.span)
        if not more:
            return sources, growth, list(interpolation_warning(errors))
        solutions.add_cycles(more)


def _source(case: Case, regime: Regime, solutions: Solutions) -> DamageSource:
    assert case.material.strain_life is not None
    life = case.material.strain_life.curve(regime.temperature, case.model.life_interpolation == "quadratic")
    return DamageSource(solutions.strain_table(regime), life, regime.share)
