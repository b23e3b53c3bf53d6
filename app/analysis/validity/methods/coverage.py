"""Warnings where a life leaves what the data cover."""

from collections.abc import Iterator

import numpy as np

from striation.analysis.validity.codes import Caveat, Code
from striation.case.case import Case
from striation.case.regimes import Regime
from striation.materials.elasticity import Floats
from striation.materials.material import Material
from striation.materials.strain_life import CoffinMansonBasquin

NOTABLE_SHARE = 0.01  # of the life
TEMPERATURE_MARGIN = 50.0


def temperature_warnings(material: Material, regime: Regime, temperatures: Floats) -> Iterator[Caveat]:
    """Warn where a regime runs far from the temperatures of the smooth-specimen data."""
    if regime.is_pairs:  # its temperatures are those of the others
        return
    known = {"cyclic curve": list(material.cyclic_curves)} if regime.has_loads else {}
    if isinstance(material.strain_life, CoffinMansonBasquin):
        known["strain-life curve"] = [material.temperature]
    for what, tested in known.items():
        furthest = max(temperatures.min(), temperatures.max(), key=lambda t: max(tested[0] - t, t - tested[-1]))
        if abs(furthest - (nearest := np.clip(furthest, tested[0], tested[-1]))) > TEMPERATURE_MARGIN:
            yield Code.TEMPERATURE_OUTSIDE_DATA(
                f"it runs at {furthest:.0f} °C, far from the {nearest:g} °C of the {what} of {material.name}."
            )


def table_warnings(case: Case, lengths: Floats) -> Iterator[Caveat]:
    """Warn where a crack leaves the lengths of a K table that the case gives."""
    for regime in case.tabulated:
        if regime.k_table:
            first, last = regime.k_table.crack_lengths[[0, -1]]
            if lengths[0] < first - 1e-9 or lengths[-1] > last + 1e-9:
                yield Code.K_EXTRAPOLATED(
                    f'the K table of "{regime.name}" is extrapolated beyond {first:g} to {last:g} mm; extend it.'
                )
