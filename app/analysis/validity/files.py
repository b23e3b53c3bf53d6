"""Warnings for a file that was read, but perhaps not as its author meant."""

from collections.abc import Iterator

from striation.analysis.validity.codes import Caveat, Code, of_regime
from striation.case.case import Case
from striation.case.regimes import History, Regime, Tabulated


def file_warnings(case: Case) -> Iterator[Caveat]:
    for regime in case.regimes:
        yield from of_regime(regime, _of_regime(regime))


def _of_regime(regime: Regime) -> Iterator[Caveat]:
    if isinstance(regime, History):
        peak = max(regime.cycles.max_stress.max(), -regime.cycles.min_stress.min())
        if regime.unscaled:
            yield Code.HISTORY_UNSCALED(
                f"its history runs with a peak of only {peak:.3g} MPa. If it is a sequence that is meant to be "
                "scaled, give the peak stress as history.scale; if not, check its unit."
            )
        if regime.unknown_heading:
            yield Code.HISTORY_UNIT_ASSUMED(
                f'its history is headed "{regime.unknown_heading}", and is taken as a stress in MPa. Give '
                "history.unit, or the scale that turns it into a stress."
            )
        if regime.quantity:
            yield Code.HISTORY_CONVERTED(
                f"its history holds {regime.quantity}, and history.scale turns that into a peak of {peak:.4g} MPa."
            )
    if isinstance(regime, Tabulated) and regime.from_reversed_range:
        yield Code.RANGE_BELOW_ZERO(
            "its table's ΔK is taken as K_max − K_min, with the part below zero. If it is only the part above zero, "
            "as ASTM E647 counts it, the life is too long: head that column k_max in the file."
        )
