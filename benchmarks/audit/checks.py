"""What must always hold. Each check says what is wrong, or gives "" if it holds, or None if it does not apply."""

from collections.abc import Callable
from functools import partial

import numpy as np

import striation
from striation.benchmarks.audit import variants
from striation.benchmarks.audit.trial import Trial, years
from striation.benchmarks.cases import Keys

Check = Callable[[Trial, striation.Result], str | None]
Variant = Callable[[Trial], Trial | None]

EXACT = 0.002  # for the same numbers in another form
LAW_COUNTING, DAMAGE_COUNTING, SAMPLING, PHASE, SCATTER = 0.01, 0.05, 0.02, 0.03, 0.1
TENTH_HIGHEST = 1.28155  # of a normal distribution, in standard deviations


def _varied(trial: Trial, variant: Variant) -> striation.Result | None:
    other = variant(trial.copy())
    if other:
        other.keys.pop("scatter", None)
        other.keys.pop("inspection", None)
    return other.run() if other else None


def _differ(ours: float, theirs: float, tolerance: float) -> str:
    close = ours == theirs or abs(ours - theirs) <= tolerance * min(ours, theirs)
    return "" if close else f"{ours:.5g} years, against {theirs:.5g}"


def same(variant: Variant, tolerance: float, solved_tolerance: float | None = None) -> Check:
    def check(trial: Trial, result: striation.Result) -> str | None:
        other = _varied(trial, variant)
        allowed = solved_tolerance if trial.solves_cycles and solved_tolerance else tolerance
        return None if other is None else _differ(years(result), years(other), allowed)

    return check


def no_longer(variant: Variant) -> Check:
    def check(trial: Trial, result: striation.Result) -> str | None:
        other = _varied(trial, variant)
        if other is None or other.growth.length_mm[0] > result.growth.length_mm[-1]:  # past what stopped the first
            return None
        return f"{years(result):.5g} years rise to {years(other):.5g}" * (years(other) > (1 + SAMPLING) * years(result))

    return check


def _power_law(material: Keys, k_max: np.ndarray, k_min: np.ndarray) -> np.ndarray:
    """Paris's or Walker's, in mm per cycle."""
    law = material.get("walker") or material["paris"]
    peak = np.maximum(k_max, 1e-30)
    size = peak * (1 - np.clip(k_min / peak, 0, 1)) ** law.get("ratio_exponent", 1)
    return np.asarray(
        1000 * law["coefficient"] * size ** law["exponent"] * (size > max(law.get("threshold", 0), 1e-20))
    )


def _plainly_summed(trial: Trial) -> bool:
    return (
        trial.method in ("paris", "walker") and "region" not in trial.keys and "pair_regimes" not in trial.keys["model"]
    )


def _years_between(result: striation.Result, trial: Trial, rate: Callable[[np.ndarray], np.ndarray]) -> float:
    start, end = trial.keys["crack"]["initial"], result.growth.length_mm[-1]
    end = trial.keys["crack"]["final"] if result.stop == "arrest" else end
    edges = start + (end - start) * np.linspace(0, 1, 1501) ** 3  # close at the start, where a threshold acts
    rates = rate((edges[1:] + edges[:-1]) / 2)
    return float(np.sum(np.diff(edges) / rates)) if rates.min() > 0 else np.inf


def cycle_by_cycle(trial: Trial, result: striation.Result) -> str | None:
    """In an infinite sheet, with none of the product's code."""
    if trial.shape != "infinite-sheet" or not _plainly_summed(trial):
        return None
    rows = [
        (high, low, count * regime["per_year"])
        for regime in trial.keys["regime"]
        for high, low, count in (
            variants.counted(trial.tables[regime["history"]["file"]])
            if "history" in regime
            else [(regime["max_stress"], regime["max_stress"] * regime["ratio"], 1)]
        )
    ]
    high, low, counts = np.array(rows).T

    def rate(lengths: np.ndarray) -> np.ndarray:
        unit_k = np.sqrt(np.pi * lengths / 1000)
        return np.asarray(counts @ _power_law(trial.keys["material"], np.outer(high, unit_k), np.outer(low, unit_k)))

    return _differ(years(result), _years_between(result, trial, rate), LAW_COUNTING) if years(result) else None


def within_the_table(trial: Trial, result: striation.Result) -> str | None:
    """K stays between a table's neighbouring values, so the life lies between those by the lower and the higher."""
    if trial.shape or not _plainly_summed(trial) or not years(result):
        return None

    def bound(side: np.ufunc) -> float:
        def rate(lengths: np.ndarray) -> np.ndarray:
            total = 0 * lengths
            for regime in trial.keys["regime"]:
                nodes, k = np.array(trial.tables[regime["k_table"]["file"]]).T
                k = side(k[1:], k[:-1])[np.searchsorted(nodes[1:-1], lengths)]
                total += regime["per_year"] * _power_law(trial.keys["material"], k, regime["ratio"] * k)
            return np.asarray(total)

        return _years_between(result, trial, rate)

    shortest, longest = bound(np.maximum), bound(np.minimum)
    inside = shortest * (1 - EXACT) <= years(result) <= longest * (1 + EXACT)
    return "" if inside else f"{years(result):.5g} years are outside {shortest:.5g} to {longest:.5g}"


def scatter_is_its_single_runs(trial: Trial, result: striation.Result) -> str | None:
    if not result.scatter:
        return None
    factor = 1 + TENTH_HIGHEST * trial.keys["scatter"]["load"]["std"]
    tenth = next(row for row in result.scatter.percentiles if row.probability == 0.1)
    bounds = [_varied(trial, lambda own, f=f: variants.more_load(own, f)) for f in (factor * 1.01, factor / 1.01)]  # type: ignore[misc]
    if bounds[0] is None or bounds[1] is None:
        return None
    low, high, ours = (np.inf if life is None else life for life in (bounds[0].cycles, bounds[1].cycles, tenth.cycles))
    inside = low * (1 - SCATTER) <= ours <= high * (1 + SCATTER)
    return "" if inside else f"a tenth fails by {ours:.5g} cycles, but single runs give {low:.5g} to {high:.5g}"


CHECKS: dict[str, Check] = {
    "other units": same(variants.other_units, EXACT, SAMPLING),
    "another order of loads": same(variants.other_order, EXACT),
    "a regime split in two": same(variants.split_regime, EXACT, SAMPLING),
    "a history as its cycles": same(variants.history_as_cycles, LAW_COUNTING, DAMAGE_COUNTING),
    "a history as a load's path": same(variants.history_as_path, LAW_COUNTING, DAMAGE_COUNTING),
    "an outline for the built-in part": same(variants.as_outline, EXACT, SAMPLING),
    "a whole section, turned": same(partial(variants.as_whole, degrees=37), SAMPLING, DAMAGE_COUNTING),
    "a whole section, turned and mirrored": same(
        partial(variants.as_whole, degrees=205, mirrored=True), SAMPLING, DAMAGE_COUNTING
    ),
    "a path as a log": same(variants.as_log, PHASE),
    "a shifted phase": same(variants.shifted_phase, PHASE),
    "a temperature as a load": same(variants.temperature_as_load, LAW_COUNTING, SAMPLING),
    "dense lengths": same(variants.dense_lengths, SAMPLING),
    "a sum cycle by cycle": cycle_by_cycle,
    "K within its table": within_the_table,
    "scatter against single runs": scatter_is_its_single_runs,
    "more load": no_longer(variants.more_load),
    "a longer flaw": no_longer(variants.longer_flaw),
    "tensile residual stress": no_longer(variants.tensile_residual),
    "one more kind of cycle": no_longer(variants.one_more_cycle),
}
