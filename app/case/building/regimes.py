"""From the keys of regimes to their kinds and shares."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from striation.case.building.logs import logged_fields
from striation.case.building.parts.edges import sides_named
from striation.case.building.parts.supports import check_supports
from striation.case.building.schedules import as_nominal, load_schedule
from striation.case.keys.regime import RegimeKeys
from striation.case.keys.table import Origin
from striation.case.keys.top_level import CaseKeys
from striation.case.reading.histories import StressHistory, load_history
from striation.case.reading.regime_tables import load_k_table, load_strain_table
from striation.case.regimes import BETWEEN_REGIMES, EndStress, History, Logged, Regime, Scheduled, Tabulated
from striation.kinetics.cycles.histories import NominalCycles
from striation.meshing.sections.section import Edge, Section
from striation.solver.loads.kinds import Tension

REVERSED_RANGE = (
    "range-below-zero",
    "its table's ΔK is taken as K_max − K_min, with the part below zero. "
    "If it is only the part above zero, as ASTM E647 "
    "counts it, the life is too long: head that column k_max in the file.",
)


class Regimes(NamedTuple):
    repeated: tuple[Regime, ...]
    once: tuple[Regime, ...]
    cycles_per_year: float | None
    """If the case counts by the year."""


def load_regimes(case: CaseKeys, section: Section | None, origin: Origin) -> Regimes:
    """Build the regimes, and normalise their shares.

    A log comes as often in a year as it fits, unless the case counts in another way.
    """
    tables = [keys for keys in case.regime if not keys.once]
    if not tables:
        raise origin.error("regime", "all come once, so nothing grows the crack; add one that repeats")
    yearly = any(keys.per_year for keys in tables) or all(keys.log and not keys.given("share") for keys in tables)
    repeated, once, names = [], [], {BETWEEN_REGIMES} if case.model.pair_regimes else set()
    for number, keys in enumerate(case.regime, 1):
        name, place = keys.name or f"regime {number}", origin.inside(f"regime[{number}]")
        if name in names:
            raise place.error("name", f'"{name}" is used twice; rename one')
        if yearly and not (keys.per_year or keys.once or (keys.log and not keys.given("share"))):
            raise place.error("per_year", "must be given for every regime, or for none")
        names.add(name)
        regime = _regime(name, keys, section, place)
        if keys.once:
            once.append(regime)
            continue
        per_year = keys.per_year or regime.blocks_per_year or 0
        repeated.append(replace(regime, share=per_year * (regime.cycles_per_block or 1) if yearly else keys.share))
    total = sum(regime.share for regime in repeated)
    return Regimes(
        tuple(replace(regime, share=regime.share / total) for regime in repeated),
        tuple(once),
        total if yearly else None,
    )


def _regime(name: str, keys: RegimeKeys, section: Section | None, origin: Origin) -> Regime:
    """Build one regime, of the kind that its keys ask for."""
    common: dict[str, Any] = {"name": name, "temperature": keys.temperature}
    strains, k = keys.strain_table, keys.k_table
    if strains or k:
        strain_table = load_strain_table(origin.table(strains), strains.unit) if strains else None
        k_table, doubtful = load_k_table(origin.table(k), k.unit, keys.ratio, keys.max_stress) if k else (None, False)
        return Tabulated(**common, strain_table=strain_table, k_table=k_table, file_doubts=[REVERSED_RANGE] * doubtful)
    if section and (keys.max_stress or keys.history):
        if section.mouth_length:
            raise origin.error("", 'this specimen is loaded by its pins; give a load with type = "force"')
        key = "max_stress" if keys.max_stress else "history"
        sides_named(section, section.ends or [Edge.TOP], origin, key)
        if not section.ends:
            raise origin.error(key, "acts on the top and the bottom, which are supported; give loads on other edges")
        if not (keys.load or keys.k_table):
            check_supports(section, [Tension()], np.array([[keys.max_stress or 1.0]]), origin, key)
    if keys.load:
        if section is None:
            raise origin.error("load", "needs a geometry that is meshed; add one, or give max_stress and ratio")
        if keys.log:
            return Logged(**common, **logged_fields(keys, section, origin))
        schedule = load_schedule(keys, section, origin)
        cycles = as_nominal(schedule)
        return EndStress(**common, cycles=cycles) if cycles else Scheduled(**common, schedule=schedule)
    if history := keys.history:
        read = origin.once(
            "history", lambda: load_history(origin.table(history), history.unit, history.column, history.scale)
        )
        return History(**common, cycles=NominalCycles.of_block(read.stress), file_doubts=list(_history_doubts(read)))
    assert keys.max_stress is not None and keys.ratio is not None
    return EndStress(**common, cycles=NominalCycles.single(keys.max_stress, keys.ratio * keys.max_stress))


def _history_doubts(read: StressHistory) -> Iterator[tuple[str, str]]:
    """Say where a history was read, but perhaps not as its author meant."""
    peak = float(np.abs(read.stress).max())
    if read.unscaled:
        yield (
            "history-unscaled",
            (
                f"its history runs with a peak of only {peak:.3g} MPa. If it is a sequence that is meant to be scaled, "
                "give the peak stress as history.scale; if not, check its unit."
            ),
        )
    if read.unknown_heading:
        yield (
            "history-unit-assumed",
            (
                f'its history is headed "{read.unknown_heading}", and is taken as a stress in MPa. '
                "Give history.unit, or "
                "the scale that turns it into a stress."
            ),
        )
    if read.quantity:
        yield (
            "history-converted",
            (f"its history holds {read.quantity}, and history.scale turns that into a peak of {peak:.4g} MPa."),
        )
