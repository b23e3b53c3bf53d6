"""Every check by its name, with its tolerance by a law and, where that differs, by solved cycles."""

from striation.benchmarks.audit import checks, part_variants, variants, worse
from striation.benchmarks.audit.checks import COUNTING, EXACT, LOG, SAMPLING, WEIGHT_FUNCTIONS, Check, no_longer, same

ORACLE, UNUSED_KEYS, NUMERICAL_ERROR = "the oracle", "unused keys removed", "numerical error"
CHECKS: dict[str, Check] = {
    ORACLE: checks.against_the_oracle,
    UNUSED_KEYS: checks.unused_keys_are_unused,
    "the case spelled out": checks.as_spelled_out,
    "format 1": same(variants.in_format_1, EXACT, EXACT),
    "other units": same(variants.other_units, EXACT, SAMPLING),
    "another order": same(variants.other_order, EXACT, EXACT),
    "a regime split in two": same(variants.split_regime, COUNTING, SAMPLING),
    "a stress as a load": same(variants.stress_as_load, SAMPLING),
    "a stress as a history": same(variants.stress_as_history, COUNTING),
    "a sequence as regimes": same(variants.sequence_as_regimes, SAMPLING),
    "a history as a path": same(variants.history_as_path, SAMPLING),
    "a path as a history": same(variants.path_as_history, SAMPLING),
    "a path as a log": same(variants.path_as_log, LOG),
    "a log as a path": same(variants.log_as_path, LOG),
    "a shifted phase": same(variants.shifted_phase, COUNTING),
    "a temperature as a load": same(variants.temperature_as_load, SAMPLING),
    "inspection added": same(variants.with_inspection, EXACT, EXACT),
    "scatter added": same(variants.with_scatter, EXACT, EXACT),
    "an overload as a tiny share": checks.overload_as_a_tiny_share,
    "a flaw's plate as a section": same(part_variants.plate_as_section, SAMPLING),
    "an outline": same(part_variants.as_outline, EXACT, SAMPLING),
    "a whole section": same(part_variants.as_whole, SAMPLING),
    "a flaw all the way": checks.a_flaw_all_the_way,
    "dense lengths": same(part_variants.dense_lengths, SAMPLING),
    "another refinement": same(part_variants.refined, WEIGHT_FUNCTIONS),
    NUMERICAL_ERROR: checks.measure_numerical_error,
    "life left": checks.life_left_is_a_single_run,
    "scatter against single runs": checks.scatter_is_its_single_runs,
    "pairing": checks.pairing_never_lengthens,
    "more load": no_longer(worse.more_load),
    "a longer flaw": no_longer(worse.longer_flaw),
    "tensile residual stress": no_longer(worse.tensile_residual),
    "one more kind of cycle": no_longer(worse.one_more_cycle),
    "less toughness": no_longer(worse.less_tough),
    "no retardation": no_longer(worse.unretarded),
}
