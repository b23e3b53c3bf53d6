"""The main job: case → solutions at a few lengths → strain tables → N(l) → result."""

from dataclasses import dataclass, field
from importlib.metadata import version

from striation.analysis.collapse import standing_path
from striation.analysis.lengths import first_lengths, further_lengths, interpolation_errors
from striation.analysis.result import Growth, RegimeResult, Result, Stop
from striation.analysis.solutions import Solutions
from striation.analysis.validity import damage_warnings, interpolation_warning
from striation.analysis.workers import Workers
from striation.case.case import Case, Regime, StressCycle
from striation.kinetics.damage import DamageGrowth, DamageSource, step_damage
from striation.kinetics.path import CrackPath
from striation.kinetics.table import StrainTable
from striation.solver.fields import Fields


@dataclass(frozen=True)
class Analysis:
    result: Result
    fields: dict[str, list[Fields]] = field(default_factory=dict)
    """By regime, for each solved length."""


def analyse(case: Case, workers: Workers) -> Analysis:
    path, solutions, warnings = case.path, None, []
    if case.section and case.stress_cycles:
        solutions = Solutions(case, case.section, workers)
        path = standing_path(path, solutions.carries_all_loads)
        if path != case.path:
            warnings.append(_collapse_warning(case, path))
        if path.segment_count == 0:
            nothing = Growth(length_mm=[path.initial], cycles=[0.0])
            return Analysis(_result(case, "collapse", warnings, nothing, []))
        solutions.add(_listed_lengths(case, path) or first_lengths(path, case.section.span))
        if case.lengths and (case.lengths[0] > path.initial or case.lengths[-1] < path.lengths[-2]):
            warnings.append("crack.lengths does not span the path; its ends were solved too, not extrapolated.")

    sources, growth, interpolation = _grow(case, path, solutions)
    warnings += [*interpolation, *damage_warnings(case, sources, growth)]
    stop: Stop = "arrest" if growth.arrested else "final-length" if path == case.path else "collapse"
    regimes = [_regime_result(r, source.table, solutions) for r, source in zip(case.regimes, sources, strict=True)]
    curve = Growth(length_mm=growth.lengths.tolist(), cycles=growth.cycles.tolist())
    fields = {
        regime.name: [solutions.cyclic[regime.load, length].fields for length in solutions.lengths]
        for regime in case.regimes
        if solutions and isinstance(regime.load, StressCycle)
    }
    return Analysis(_result(case, stop, warnings, curve, regimes), fields)


def _grow(
    case: Case, path: CrackPath, solutions: Solutions | None
) -> tuple[list[DamageSource], DamageGrowth, list[str]]:
    """Step the damage, solving at more lengths while the choice is ours and interpolation costs too much."""
    while True:
        sources = [_source(case, regime, solutions) for regime in case.regimes]
        growth = step_damage(path, sources)
        if solutions is None or case.section is None or len(solutions.lengths) < 2:
            return sources, growth, []
        errors = interpolation_errors(path, sources, growth, solutions.lengths)
        more = [] if case.lengths else further_lengths(solutions.lengths, errors, path, case.section.span)
        if not more:
            return sources, growth, list(interpolation_warning(errors))
        solutions.add(more)


def _listed_lengths(case: Case, path: CrackPath) -> list[float]:
    """The user's lengths at which the section stands, and the ends of the path if they leave those out."""
    if case.lengths is None:
        return []
    lengths = {length for length in case.lengths if path == case.path or length <= path.final}
    if min(lengths, default=path.final) > path.initial:
        lengths.add(path.initial)
    if max(lengths) < path.lengths[-2]:
        lengths.add(path.final)
    return sorted(lengths)


def _source(case: Case, regime: Regime, solutions: Solutions | None) -> DamageSource:
    table = regime.load
    if isinstance(table, StressCycle):
        assert solutions is not None
        table = solutions.strain_table(table)
    life = case.material.strain_life.curve(regime.temperature, case.model.life_interpolation == "quadratic")
    return DamageSource(table, life, regime.share)


def _collapse_warning(case: Case, path: CrackPath) -> str:
    where = f"beyond a crack of {path.final:g} mm" if path.segment_count else "once the initial crack grows, if at all"
    flow_stress = case.material.flow_stress
    return f"The section cannot carry the load {where}: it collapses at a flow stress of {flow_stress:.0f} MPa."


def _regime_result(regime: Regime, table: StrainTable, solutions: Solutions | None) -> RegimeResult:
    k_max = []
    if solutions and isinstance(regime.load, StressCycle):
        k_max = [regime.load.max_stress * solutions.unit_stress_intensity[length] for length in solutions.lengths]
    return RegimeResult(
        name=regime.name,
        length_mm=table.crack_lengths.tolist(),
        x_mm=table.distances.round(12).tolist(),
        strain_amplitude=table.strain_amplitude.tolist(),
        k_max_mpa_sqrt_m=k_max,
    )


def _result(case: Case, stop: Stop, warnings: list[str], growth: Growth, regimes: list[RegimeResult]) -> Result:
    return Result(
        version=version("striation"),
        title=case.title,
        cycles=None if stop == "arrest" else growth.cycles[-1],
        stop=stop,
        warnings=warnings,
        segment_mm=case.path.segment,
        growth=growth,
        regimes=regimes,
    )
