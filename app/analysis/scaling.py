"""A case with its service loads multiplied. Residual stress stays, and so do the temperatures."""

from dataclasses import replace

from striation.case.case import Case, Regime


def scaled(case: Case, factor: float) -> Case:
    return replace(case, regimes=tuple(_scaled_regime(regime, factor) for regime in case.regimes))


def _scaled_regime(regime: Regime, factor: float) -> Regime:
    if regime.nominal:
        return replace(regime, nominal=regime.nominal.times(factor))
    if regime.schedule:
        return replace(regime, load_factor=factor * regime.load_factor)
    return replace(regime, k_table=regime.k_table and regime.k_table.times(factor))
