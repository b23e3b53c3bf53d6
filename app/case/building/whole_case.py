"""From a case file, or the same keys in a mapping, to a checked case."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from striation.case.building.fronts import load_front
from striation.case.building.material import load_material
from striation.case.building.outlines import own_section, sides_named
from striation.case.building.regions import layers_across_front, layers_along_path, with_regions
from striation.case.building.schedules import as_nominal, load_schedule
from striation.case.building.segment import anchored_model
from striation.case.case import BETWEEN_REGIMES, Case, Regime
from striation.case.checks.risk import check_risk
from striation.case.checks.whole_case import check_case
from striation.case.inputs import note_inputs
from striation.case.keys.geometry import BuiltInKeys, CadKeys, OutlineKeys
from striation.case.keys.regime import RegimeKeys
from striation.case.keys.table import Origin
from striation.case.keys.top_level import CaseKeys
from striation.case.reading.files import read_toml
from striation.case.reading.regime_tables import load_history, load_k_table, load_strain_table
from striation.errors import SolveError
from striation.kinetics.cycles.counting import NominalCycles
from striation.kinetics.path import CrackPath
from striation.meshing.mesh import MeshingError
from striation.meshing.section import Edge, Section

CaseSource = str | os.PathLike[str] | Mapping[str, Any]


def load_case(source: CaseSource) -> Case:
    """Read and check a case without solving it. Raises InputError.

    `source` is the path of a case file, or a mapping with the same keys, whose paths are then relative to
    the working directory.
    """
    return build_case(*read_case(source))


def read_case(source: CaseSource) -> tuple[Mapping[str, Any], Origin]:
    if isinstance(source, Mapping):
        return source, Origin("case", Path())
    path = Path(source)
    return read_toml(path), Origin(str(path), path.parent)


def build_case(data: Mapping[str, Any], origin: Origin) -> Case:
    keys = origin.validate(CaseKeys, data)
    materials = [load_material(keys.material, origin, keys.model)]
    for number, region in enumerate(keys.region, 1):
        materials.append(load_material(region.material, origin.inside(f"region[{number}]"), keys.model))
    if keys.model.given("first_crack") and not keys.model.anchor:
        raise origin.error("model.first_crack", "needs model.anchor; without one, the first crack is one segment")
    if keys.model.given("first_crack") and keys.model.first_crack > keys.crack.final:
        raise origin.error("model.first_crack", "is past crack.final; shorten it")
    if (calibration := materials[0].calibration) and not keys.model.anchored:
        settings = {key: getattr(calibration, key) for key in ("segment", "mean_stress", "closure")}
        own = keys.model.model_dump(include=keys.model.model_fields_set)
        keys = keys.model_copy(update={"model": keys.model.model_copy(update=settings | own)})
    section, front = _section(keys, origin), load_front(keys, origin)
    if keys.model.anchored and section:
        keys = keys.model_copy(update={"model": anchored_model(keys.model, keys.crack, section)})
    if front and keys.model.stress_free_temperature is not None:
        raise origin.error(
            "model.stress_free_temperature", "needs a meshed part; this geometry takes no heat. Remove it"
        )
    if not front and (keys.model.transition or (keys.region and not section)):
        key = "model.transition" if keys.model.transition else "region"
        raise origin.error(key, "does not apply to this geometry; remove it")
    regimes, cycles_per_year = _regimes(keys, section, origin)
    case = Case(
        title=keys.title,
        section=section,
        front=front,
        path=CrackPath(keys.crack.initial, keys.crack.final, keys.model.segment),
        lengths=tuple(sorted(set(keys.crack.lengths))) if keys.crack.lengths else None,
        materials=tuple(materials),
        layers=layers_along_path(section, materials) if section else layers_across_front(keys, materials, origin),
        regimes=regimes,
        cycles_per_year=cycles_per_year,
        model=keys.model,
        scatter=keys.scatter,
        inspection=keys.inspection,
        inputs=note_inputs(data, keys.model, origin),
        origin=origin,
    )
    check_case(case)
    check_risk(case)
    return case


def _section(keys: CaseKeys, origin: Origin) -> Section | None:
    if isinstance(keys.geometry, BuiltInKeys):
        return with_regions(keys.geometry.section(), keys.region, [], origin)
    if not isinstance(keys.geometry, OutlineKeys | CadKeys):
        return None
    try:
        section, faces = own_section(keys.geometry, origin.inside("geometry"))
    except MeshingError as error:
        raise SolveError(str(error)) from None
    return with_regions(section, keys.region, faces, origin)


def _regimes(case: CaseKeys, section: Section | None, origin: Origin) -> tuple[tuple[Regime, ...], float | None]:
    """With the cycles in a year, if the case counts by the year."""
    tables, regimes = case.regime, dict[str, Regime]()
    for number, keys in enumerate(tables, 1):
        name, place = keys.name or f"regime {number}", origin.inside(f"regime[{number}]")
        if name in regimes or (case.model.pair_regimes and name == BETWEEN_REGIMES):
            raise place.error("name", f'"{name}" is used twice; rename one')
        if bool(keys.per_year) != bool(tables[0].per_year):
            raise place.error("per_year", "must be given for every regime, or for none")
        regime = _regime(name, keys, section, place)
        per_repeat = regime.nominal.counts.sum() if regime.nominal and regime.is_history else 1
        regimes[name] = replace(regime, share=float(keys.per_year * per_repeat) if keys.per_year else keys.share)
    total = sum(regime.share for regime in regimes.values())
    return tuple(replace(r, share=r.share / total) for r in regimes.values()), total if tables[0].per_year else None


def _regime(name: str, keys: RegimeKeys, section: Section | None, origin: Origin) -> Regime:
    regime, strains, k = Regime(name, keys.temperature, 1.0), keys.strain_table, keys.k_table
    if strains or k:
        return replace(
            regime,
            strain_table=load_strain_table(origin.path(strains.file), strains.unit) if strains else None,
            k_table=load_k_table(origin.path(k.file), k.unit, keys) if k else None,
        )
    if section and (keys.max_stress or keys.history):
        if section.mouth_length:
            raise origin.error("", 'this specimen is loaded by its pins; give a load with type = "force"')
        sides_named(section, [Edge.TOP], origin, "max_stress" if keys.max_stress else "history")
    if keys.load:
        if section is None:
            raise origin.error("load", "needs a geometry that is meshed; add one, or give max_stress and ratio")
        schedule = load_schedule(keys, section, origin)
        return replace(regime, nominal=kinds) if (kinds := as_nominal(schedule)) else replace(regime, schedule=schedule)
    if keys.history:
        history = load_history(origin.path(keys.history.file), keys.history.unit)
        return replace(regime, nominal=history, is_history=True)
    assert keys.max_stress is not None and keys.ratio is not None
    return replace(regime, nominal=NominalCycles.single(keys.max_stress, keys.ratio * keys.max_stress))
