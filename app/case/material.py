"""From a `[material]` table to a material: by name, from a file, or inline."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from striation.case.files import read_toml
from striation.case.keys import Origin, suggestion
from striation.case.material_keys import CyclicCurveKeys, MaterialKeys, StrainLifeKeys
from striation.case.tables import read_table
from striation.case.units import STRAIN_UNITS, STRESS, TEMPERATURE
from striation.materials.cyclic import CyclicCurve
from striation.materials.elasticity import Elasticity, Floats
from striation.materials.library import built_in_files
from striation.materials.life import CoffinMansonBasquin, LifeTable
from striation.materials.material import Material

PROOF_STRESS_OVER_MODULUS = (1e-4, 0.03)  # spans the metals; outside it a unit is wrong
HIGHEST_ENDURANCE = 0.02  # a life table that starts above this amplitude is in %, not fractions


def load_material(table: Mapping[str, Any], origin: Origin) -> Material:
    origin = origin.inside("material")
    if len(table) > 1 and "file" in table:
        raise origin.error("file", "stands alone; move the other keys into that file")
    if set(table) in ({"name"}, {"file"}):
        ((key, value),) = table.items()
        if not isinstance(value, str):
            raise origin.error(key, "must be text in quotes")
        built_in = {name.lower(): path for name, path in built_in_files().items()}
        path = origin.folder / value if key == "file" else built_in.get(value.strip().lower())
        if path is None:
            raise origin.error(key, f'no built-in material is called "{value}"; {suggestion(value, built_in_files())}')
        table, origin = {"name": path.stem, **read_toml(path)}, Origin.of(path)
    elif table.get("name") in list(built_in_files()) and "young_modulus" not in table:
        extra = next(key for key in table if key != "name")
        raise origin.error(extra, "a built-in material takes no other keys; remove it, or give all the data inline")
    return _build(origin.validate(MaterialKeys, table), origin)


def _build(keys: MaterialKeys, origin: Origin) -> Material:
    elasticity = Elasticity(keys.young_modulus, keys.poisson_ratio)
    curve = _cyclic_curve(keys.cyclic_curve, elasticity, origin) if keys.cyclic_curve else None
    life = _strain_life(keys.strain_life, elasticity, curve, origin)
    return Material(keys.name, elasticity, curve, life, keys.temperature, keys.yield_strength, keys.ultimate_strength)


def _cyclic_curve(keys: CyclicCurveKeys, elasticity: Elasticity, origin: Origin) -> CyclicCurve:
    if keys.strength_coefficient and keys.hardening_exponent:
        curve = CyclicCurve.from_ramberg_osgood(elasticity, keys.strength_coefficient, keys.hardening_exponent)
    else:
        strain, stress = _curve_points(keys, origin)
        if keys.measure == "intensity" and len(strain) == len(stress):
            strain = elasticity.uniaxial_strain(strain, stress)
        try:
            curve = CyclicCurve.from_table(elasticity, strain, stress)
        except ValueError as error:
            raise origin.error("cyclic_curve", f"{keys.file}: {error}" if keys.file else error) from None
    least, most = PROOF_STRESS_OVER_MODULUS
    if not least < curve.proof_stress / elasticity.young_modulus < most:
        raise origin.error(
            "cyclic_curve",
            f"a proof stress of {curve.proof_stress:.4g} MPa does not fit a modulus of "
            f"{elasticity.young_modulus:g} MPa; check the units of both",
        )
    return curve


def _curve_points(keys: CyclicCurveKeys, origin: Origin) -> tuple[Floats, Floats]:
    if keys.file is None:
        return np.array(keys.strain) * STRAIN_UNITS[keys.unit], np.array(keys.stress)
    names = ["strain", "strain_amplitude"]
    table = read_table(origin.folder / keys.file, names)
    return table.strains(0, names, keys.unit), table.quantities(1, ["stress", "stress_amplitude"], STRESS)


def _strain_life(
    keys: StrainLifeKeys, elasticity: Elasticity, curve: CyclicCurve | None, origin: Origin
) -> LifeTable | CoffinMansonBasquin:
    if keys.fatigue_strength and keys.strength_exponent and keys.fatigue_ductility and keys.ductility_exponent:
        return CoffinMansonBasquin(
            elasticity, keys.fatigue_strength, keys.strength_exponent, keys.fatigue_ductility, keys.ductility_exponent
        )
    temperatures, amplitude, cycles = _life_points(keys, origin)
    amplitude = amplitude * STRAIN_UNITS[keys.unit or "fraction"]
    if amplitude.min() > HIGHEST_ENDURANCE or amplitude.max() > 1:
        span = f"{100 * amplitude.min():g}% to {100 * amplitude.max():g}%"
        raise origin.error("strain_life.unit", f"makes the amplitudes {span}; correct the unit, or add longer lives")
    if keys.measure == "uniaxial":
        if curve is None:
            raise origin.error("cyclic_curve", "is needed to turn uniaxial lives into strain intensities; add it")
        amplitude = curve.intensity_of(amplitude)
    rows, columns = np.argsort(temperatures), np.argsort(amplitude)
    try:
        return LifeTable(temperatures[rows], amplitude[columns], cycles[np.ix_(rows, columns)])
    except ValueError as error:
        raise origin.error("strain_life", f"{keys.file}: {error}" if keys.file else error) from None


def _life_points(keys: StrainLifeKeys, origin: Origin) -> tuple[Floats, Floats, Floats]:
    if keys.file is not None:
        table = read_table(origin.folder / keys.file, ["temperature"])
        column = table.quantities(0, ["temperature"], TEMPERATURE)
        return column, table.heading_numbers("a strain amplitude"), table.values[:, 1:]
    temperatures, amplitude, rows = keys.temperatures or [], keys.strain_amplitude or [], keys.cycles or []
    if not rows or not amplitude or [len(row) for row in rows] != [len(amplitude)] * len(temperatures):
        raise origin.error(
            "strain_life.cycles",
            f"needs one row for each of the {len(temperatures)} temperatures, "
            f"with one life for each of the {len(amplitude)} amplitudes",
        )
    return np.array(temperatures), np.array(amplitude), np.array(rows)
