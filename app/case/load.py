"""From a case file, or the same keys in a mapping, to a checked case."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from striation.case.case import Case, Regime, StressCycle
from striation.case.case_keys import CaseKeys, RegimeKeys
from striation.case.checks import check_case
from striation.case.files import read_toml
from striation.case.keys import Origin
from striation.case.material import load_material
from striation.case.strain_table import load_strain_table
from striation.kinetics.path import CrackPath
from striation.kinetics.table import StrainTable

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
    case = Case(
        title=keys.title,
        section=keys.geometry.section() if keys.geometry else None,
        path=CrackPath(keys.crack.initial, keys.crack.final, keys.model.segment),
        lengths=tuple(sorted(set(keys.crack.lengths))) if keys.crack.lengths else None,
        material=load_material(keys.material, origin),
        regimes=_regimes(keys.regime, origin),
        model=keys.model,
        table_files=tuple((origin.folder / r.strain_table.file).resolve() for r in keys.regime if r.strain_table),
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
        regimes[name] = Regime(name, _load(keys, origin), keys.temperature, keys.share / total_share)
    return tuple(regimes.values())


def _load(keys: RegimeKeys, origin: Origin) -> StressCycle | StrainTable:
    if keys.strain_table:
        return load_strain_table(origin.folder / keys.strain_table.file, keys.strain_table.unit)
    assert keys.max_stress is not None and keys.ratio is not None
    return StressCycle(keys.max_stress, keys.ratio)
