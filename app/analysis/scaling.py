"""A case with all its loads multiplied."""

from dataclasses import replace

from striation.case.case import Case, Regime
from striation.materials.material import Material
from striation.solver.loads import Rotation


def scaled(case: Case, factor: float) -> Case:
    """Thermal loads grow through the expansion, so that the temperatures stay what they are."""

    def expanding(material: Material) -> Material:
        old = material.expansion
        return replace(material, expansion=old and replace(old, values=tuple(factor * value for value in old.values)))

    regimes = tuple(_scaled_regime(regime, factor) for regime in case.regimes)
    return replace(case, regimes=regimes, materials=tuple(map(expanding, case.materials)))


def _scaled_regime(regime: Regime, factor: float) -> Regime:
    if kinds := regime.nominal:
        return replace(
            regime, nominal=replace(kinds, max_stress=factor * kinds.max_stress, min_stress=factor * kinds.min_stress)
        )
    if regime.schedule:
        loads = tuple(
            (
                load,
                replace(
                    path, values=tuple(factor ** (0.5 if isinstance(load, Rotation) else 1) * v for v in path.values)
                ),
            )
            for load, path in regime.schedule.loads
        )
        return replace(regime, schedule=replace(regime.schedule, loads=loads))
    return replace(regime, k_table=regime.k_table and regime.k_table.times(factor))
