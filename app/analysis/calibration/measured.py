"""The measured growth that a calibration fits: rates, or the records of specimens."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from striation.analysis.cracks.choice import crack_of
from striation.analysis.solving.workers import Workers
from striation.analysis.validity.codes import Caveat
from striation.analysis.validity.fits import assumed_ratio, ligament_warnings, record_warnings
from striation.case.case import Case, FrontCase, SectionCase
from striation.case.checks.all_checks import check_case
from striation.case.reading.rates import RateSettings, load_rates
from striation.case.reading.records import load_record
from striation.case.reading.tables.reading import TableFile
from striation.errors import InputError
from striation.kinetics.laws.k_table import KTable
from striation.kinetics.laws.specimens import Records, net_section_holds
from striation.kinetics.laws.table_rates import plastic_reach
from striation.kinetics.path import CrackPath
from striation.materials.elasticity import Floats
from striation.materials.growth.fitting import Rates

MOST_POINTS = 5000

Window = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Measured:
    rates: Rates
    """Those of records serve to show the fit."""
    caveats: list[Caveat]
    records: Records | None = None


def measured_rates(rates: Rates, window: Window, caveats: Iterable[Caveat] = ()) -> Measured:
    """Check measured growth rates, and keep those inside the window of ΔK."""
    _check(rates)
    kept = (window[0] <= rates.k_range) & (rates.k_range <= window[1])
    if not kept.any():
        raise _empty_window(rates.k_range, window)
    return Measured(Rates(rates.k_range[kept], rates.ratio[kept], rates.rate[kept]), list(caveats))


def measured_table(case: Case, file: TableFile, window: Window) -> Measured:
    """A table with no R is for that of the case's regime, if it has just one."""
    regime, *others = case.regimes
    steady = not others and regime.is_one_cycle and regime.nominal_cycles
    usual = round(float(steady.min_stress[0] / steady.max_stress[0]), 9) if steady else None
    rates = load_rates(file, RateSettings(usual_ratio=usual))
    assumed = any(
        (column.quantity, column.unit_source) == ("ratio", "the case") for column in file.readings[-1].columns
    )
    return measured_rates(rates, window, [assumed_ratio(rates)] if assumed else [])


def measured_records(case: Case, file: TableFile, window: Window, workers: Workers) -> Measured:
    """Readings that fail ASTM E647's check of the ligament are left out, unless too few would remain."""
    specimens = load_record(file)
    lengths = np.concatenate([specimen.lengths for specimen in specimens])
    whole = Records(specimens, _specimen_k(case, file, lengths.min(), lengths.max(), workers))
    if whole.cycle(lengths).tensile_range.min() <= 0:
        raise case.origin.error("regime", "does not open the crack along the whole record; give the test's own load")

    def in_window(at: Floats) -> NDArray[np.bool_]:
        return np.asarray(np.clip(k_range := whole.cycle(at).whole_range[0], *window) == k_range)

    if not (chosen := whole.only(in_window)):
        raise _empty_window(whole.cycle(lengths).whole_range, window)
    valid = chosen.only(partial(_ligament_holds, case, whole))
    used = valid if valid and max(len(specimen.lengths) for specimen in valid.specimens) > 2 else chosen
    failing = lengths[in_window(lengths) & ~_ligament_holds(case, whole, lengths)]
    caveats = [*ligament_warnings(case, failing, left_out=used is valid), *record_warnings(whole, used)]
    return Measured(_check(used.rates(MOST_POINTS)), caveats, used)


def _check(rates: Rates) -> Rates:
    """Refuse rates that are too many or cannot be real."""
    if not 0 < len(rates.rate) <= MOST_POINTS:
        raise InputError(f"there are {len(rates.rate)} measured rates; give from 1 to {MOST_POINTS}")
    for k_range, ratio, rate in zip(rates.k_range, rates.ratio, rates.rate, strict=True):
        if not (0 < k_range < np.inf and -10 <= ratio < 1 and 0 < rate < np.inf):
            raise InputError(
                f"ΔK = {k_range:g}, R = {ratio:g}, rate {rate:g}: R must be −10 to under 1, the rest positive"
            )
    return rates


def _empty_window(k_range: Floats, window: Window) -> InputError:
    """Make the error for a window of ΔK that holds no measured point."""
    return InputError(
        f"the window of {window[0]:g} to {window[1]:g} MPa·√m holds no growth, as the measured ΔK runs from "
        f"{k_range.min():.3g} to {k_range.max():.3g}; widen it"
    )


def _specimen_k(case: Case, file: TableFile, first: float, last: float, workers: Workers) -> KTable:
    """Find K between these lengths, from the case's geometry and its one regime."""
    tested = replace(case, path=CrackPath(first, last, case.path.segment), lengths=None, assessment=None)
    try:
        check_case(tested)
    except InputError as error:
        raise InputError(
            f"{file.path}: its lengths of {first:g} to {last:g} mm do not suit the case; check their unit, and "
            f"from where they count. As the crack's path they give: {error}"
        ) from None
    standing = [replace(m, yield_strength=None, ultimate_strength=None, cyclic_curves={}) for m in case.materials]
    tested = replace(tested.under(case.regimes[0]), materials=tuple(standing))  # the specimen did not collapse
    tables = crack_of(tested, workers, grows=False).k_tables if len(case.regimes) == 1 else []
    if not tables or len(tables[0].shares) > 1 or (case.regimes[0].cycles_per_block or 1) > 1:
        raise case.origin.error("regime", "a record needs the specimen's geometry or K table, and its one steady cycle")
    return replace(tables[0], shares=np.ones(1))


def _ligament_holds(case: Case, records: Records, lengths: Floats) -> NDArray[np.bool_]:
    """Tell at which lengths the ligament passes ASTM E647's check: at all, if there is no yield stress."""
    cycle, strength = records.cycle(lengths), case.layers.at(float(lengths.min())).yield_stress or math.inf
    section = case.section if isinstance(case, SectionCase) else None
    central = section and section.is_rectangle and section.boundary[0].name in section.mirrors
    if (central or isinstance(case, FrontCase)) and cycle.max_stress[0, 0] > 0:
        return net_section_holds(lengths, case.span, float(cycle.max_stress[0, 0]), strength)
    return np.asarray(case.span - lengths >= plastic_reach(cycle.k_max[0], strength))
