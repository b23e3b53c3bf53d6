"""From a case file, or the same keys in a mapping, to a checked case."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from striation.case.case import Case, Regime, StressCycle
from striation.case.case_keys import CaseKeys, RegimeKeys, SectionKeys
from striation.case.checks import check_case
from striation.case.files import read_toml
from striation.case.fronts import load_front
from striation.case.keys import Origin
from striation.case.material import load_material
from striation.case.regime_tables import load_k_table, load_strain_table
from striation.case.regions import load_layers
from striation.kinetics.path import CrackPath

CaseSource = str | os.PathLike[str] | Mapping[str, Any]


def load_case(source: CaseSource) -> Case:
    """Read and check a case without solving it. Raises InputError.

    `source` is the path of a case file, or a mapping with the same keys, whose paths are then relative to
    the working directory.
    """
    if isinstance(source, Mapping):
        data, origin = source, Origin("case", Path())
    else:
        data, origin = read_toml(Path(source)), Origin.of(Path(source))
    keys = origin.validate(CaseKeys, data)
    material = load_material(keys.material, origin, keys.model)
    tables = [table for regime in keys.regime for table in (regime.strain_table, regime.k_table) if table]
    case = Case(
        title=keys.title,
        section=keys.geometry.section() if isinstance(keys.geometry, SectionKeys) else None,
        front=load_front(keys, origin),
        path=CrackPath(keys.crack.initial, keys.crack.final, keys.model.segment),
        lengths=tuple(sorted(set(keys.crack.lengths))) if keys.crack.lengths else None,
        material=material,
        layers=load_layers(keys, material, origin),
        regimes=_regimes(keys.regime, origin),
        model=keys.model,
        table_files=tuple((origin.folder / table.file).resolve() for table in tables),
    )
    check_case(case, origin)
    return case


def _regimes(tables: list[RegimeKeys], origin: Origin) -> tuple[Regime, ...]:
    total_share = sum(keys.share for keys in tables)
    regimes: dict[str, Regime] = {}
    for number, keys in enumerate(tables, 1):
        name = keys.name or f"regime {number}"
        if name in regimes:
            raise origin.error(f"regime[{number}].name", f'"{name}" is used twice; rename one')
        regimes[name] = _regime(name, keys, keys.share / total_share, origin.folder)
    return tuple(regimes.values())


def _regime(name: str, keys: RegimeKeys, share: float, folder: Path) -> Regime:
    load, strains, k = None, keys.strain_table, keys.k_table
    if keys.max_stress and keys.ratio is not None and not k:
        load = StressCycle(keys.max_stress, keys.ratio)
    return Regime(
        name=name,
        load=load,
        strain_table=load_strain_table(folder / strains.file, strains.unit) if strains else None,
        k_table=load_k_table(folder / k.file, k.unit, keys, share) if k else None,
        temperature=keys.temperature,
        share=share,
    )
