"""Parts of cases that the tests of several subpackages use. Whole cases to vary are fixtures."""

import copy

import numpy as np

import striation

UNITS = {"rate_unit": "m/cycle", "k_unit": "MPa*sqrt(m)"}
PARIS = {"coefficient": 1e-11, "exponent": 3, **UNITS}
SHEET_PARIS = PARIS | {"exponent": 4}
SHEET_STEEL = {"young_modulus": 200_000, "poisson_ratio": 0.3, "yield_strength": 900, "paris": SHEET_PARIS}
STEEL = SHEET_STEEL | {"yield_strength": 600, "ultimate_strength": 750, "paris": PARIS}
STEEL |= {"expansion": 1.2e-5, "density": 7850, "conductivity": 36, "specific_heat": 600}
THERMAL = {"name": "25Kh1M1F", "expansion": 1.3e-5, "conductivity": 36, "density": 7850, "specific_heat": 600}
CALIBRATED = {"name": "S355", "calibration": {"segment": 0.0048, "state": "plane-strain", "closure": True}}
LIVES = {
    "unit": "%",
    "measure": "intensity",
    "strain_amplitude": [0.1, 1],
    "temperatures": [20],
    "cycles": [[1e6, 100]],
}


NARROW_PLATE = {"type": "edge-crack-plate", "width": 50, "height": 300, "state": "plane-strain"}
SHEET = {"type": "infinite-sheet"}
TUBE = {"type": "hollow-cylinder", "radius": 250, "bore_radius": 200, "height": 800, "crack_side": "inner"}
GROOVED = {
    "type": "grooved-cylinder",
    "radius": 100,
    "bore_radius": 20,
    "height": 400,
    "groove_depth": 10,
    "groove_radius": 4,
}


def by_paris(geometry, initial, final, *regimes, material=STEEL, **model):
    case = {"crack": {"initial": initial, "final": final}, "material": material, "regime": list(regimes)}
    return case | {"model": {"method": "paris", **model}} | ({"geometry": geometry} if geometry else {})


def flawed(geometry, sizes, *regimes, shape="surface", material=STEEL, **model):
    initial, half_length, final = sizes
    case = by_paris(
        geometry, initial, final, *(regimes or [{"max_stress": 100, "ratio": 0}]), material=material, **model
    )
    return case | {"crack": case["crack"] | {"shape": shape, "half_length": half_length}}


def tension(*stress, **keys):
    return {"load": [{"type": "tension", "stress": list(stress)}], **keys}


def loaded(case, *loads, **keys):
    return case | {"regime": [{"load": list(loads), **keys}]}


def changed(case, path, value):
    """A copy with one dotted key set, or removed for None."""
    case = table = copy.deepcopy(case)
    *parents, last = (int(part) if part.isdigit() else part for part in path.split("."))
    for part in parents:
        table = table[part]
    if value is None:
        del table[last]
    else:
        table[last] = value
    return case


def k_max(case):
    return striation.run(case | {"model": {"method": "newman"}}).regimes[0].k_max_mpa_sqrt_m


def paris_life(initial, final=10):
    """Of the `sheet` fixture."""
    return 1000 * (1 / initial - 1 / final) / (1e-11 * 100**4 * np.pi**2)
