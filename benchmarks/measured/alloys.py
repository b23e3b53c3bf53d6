"""Measured data of four alloys. The built-in materials of the same names give the sources."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from striation.benchmarks.cases import Keys

STATES = ("plane-strain", "plane-stress")
M_PER_INCH, MPA_ROOT_M_PER_KSI_ROOT_INCH = 0.0254, 1.098843
MPA_ROOT_MM_PER_ROOT_M = 1000**0.5

# 2024-T3: the mean of the 68 specimens of Virkler, Hillberry and Goel (1979), by half-length.
VIRKLER = {9: 0, 11: 55_692, 13: 91_126, 17: 139_353, 20: 163_870, 26: 198_807, 33: 226_523, 39: 242_504, 49.8: 257_164}
SHEET_WIDTH, SHEET_RANGE, SHEET_RATIO = 152.4, 48.28, 0.2
VIRKLER_POINT = (  # midway through the first 2 mm
    float(SHEET_RANGE * np.sqrt(np.pi * 0.010 / np.cos(np.pi * 10 / SHEET_WIDTH))),
    SHEET_RATIO,
    0.002 / VIRKLER[11],
)


@dataclass(frozen=True)
class Alloy:
    anchor: str
    exponent: float
    """The exponent of its growth curve at R = 0."""
    rate: Callable[[float, float], float]
    """Gives da/dN in m per cycle, from ΔK and R."""
    ranges: Mapping[float, tuple[float, float]]
    """The measured range of ΔK at each R."""
    young_modulus: float
    strain_life: tuple[float, float, float, float]
    """σf′, b, εf′, c"""

    def strain_amplitude(self, cycles: float) -> float:
        strength, b, ductility, c = self.strain_life
        return float(strength / self.young_modulus * (2 * cycles) ** b + ductility * (2 * cycles) ** c)


def _walker(coefficient: float, exponent: float, gamma: float) -> Callable[[float, float], float]:
    return lambda k, r: (
        M_PER_INCH * coefficient * (k / MPA_ROOT_M_PER_KSI_ROOT_INCH / (1 - r) ** (1 - gamma)) ** exponent
    )


ALLOYS = {
    "S355": Alloy(
        "rate-table",
        3.561,
        lambda k, r: 9.88e-13 * k**3.706 if r else 5.80e-13 * k**3.561,
        {0.0: (16, 44), 0.25: (15, 36)},
        211_600,
        (952.2, -0.089, 0.7371, -0.664),
    ),
    "2024-T3": Alloy(
        "walker",
        3.273,
        _walker(1.67e-9, 3.273, 0.618),
        {0.0: (7, 22), 0.5: (7, 22)},
        73_000,
        (1103, -0.124, 0.22, -0.59),
    ),
    "7075-T6": Alloy(
        "walker", 2.791, _walker(1.3e-8, 2.791, 0.65), {0.0: (6, 18), 0.5: (6, 18)}, 71_000, (1315, -0.126, 0.19, -0.52)
    ),
    "Man-Ten": Alloy(
        "two-slope",
        2.88,
        lambda k, r: (3.98e-16 if r < 0.5 else 5.86e-16) * (k * MPA_ROOT_MM_PER_ROOT_M) ** 2.88,
        {0.0: (13, 36), 0.5: (13, 36)},
        203_000,
        (1089, -0.115, 0.912, -0.606),
    ),
}


def virkler_case(state: str) -> Keys:
    return {
        "geometry": {"type": "centre-crack-plate", "width": SHEET_WIDTH, "height": 560, "state": state},
        "crack": {"initial": 9, "final": 49.8},
        "material": {"name": "2024-T3"},
        "regime": [{"max_stress": SHEET_RANGE / (1 - SHEET_RATIO), "ratio": SHEET_RATIO}],
    }
