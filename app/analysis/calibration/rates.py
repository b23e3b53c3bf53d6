"""The measured rates that a calibration fits."""

from dataclasses import replace

import numpy as np

from striation.analysis.lives.by_law import sheet_tables
from striation.analysis.solving.lengths import sample_k
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.workers import Workers
from striation.case.case import Case, FrontCase
from striation.case.checks.whole_case import check_case
from striation.case.regimes import EndStress
from striation.errors import InputError
from striation.kinetics.laws.fronts import ThroughCrack
from striation.kinetics.laws.k_table import KTable
from striation.kinetics.path import CrackPath
from striation.materials.elasticity import Floats
from striation.materials.growth.fitting import Rates
from striation.materials.growth.law import MM_PER_M

MOST_POINTS = 5000


def checked_rates(k_range: Floats, ratio: Floats, rate: Floats) -> Rates:
    if not 0 < len(rate) <= MOST_POINTS:
        raise InputError(f"there are {len(rate)} measured rates; give from 1 to {MOST_POINTS}")
    for k, r, own in zip(k_range, ratio, rate, strict=True):
        if not (0 < k < np.inf and -10 <= r < 1 and 0 < own < np.inf):
            raise InputError(f"ΔK = {k:g}, R = {r:g}, rate {own:g}: R must be −10 to under 1, the rest positive")
    return Rates(k_range, ratio, rate)


def rates_of_record(case: Case, lengths: Floats, cycles: Floats, workers: Workers) -> Rates:
    """By the secant method of ASTM E647."""
    cycle = specimen_k(case, lengths[0], lengths[-1], workers).at((lengths[1:] + lengths[:-1]) / 2)
    k_max, k_min = cycle.k_max[0], cycle.k_min[0]
    return checked_rates(k_max - k_min, (k_min / k_max).round(2), np.diff(lengths) / np.diff(cycles) / MM_PER_M)


def specimen_k(case: Case, first: float, last: float, workers: Workers) -> KTable:
    """Between these lengths, from the case's geometry and its one regime."""
    regime, *others = case.regimes
    steady = not others and not (isinstance(regime, EndStress) and regime.cycles.counts.sum() > 1)
    table = None
    if steady and isinstance(case, FrontCase):
        table = sheet_tables(case, 1.0)[0] if isinstance(case.front, ThroughCrack) else None
    elif steady:
        tested = replace(case, path=CrackPath(first, last, case.path.segment), lengths=None)
        check_case(tested)
        sample_k(tested, tested.path, solves := Solves.of(tested, workers))
        table = solves.k.table(regime)
    if table is None:
        raise case.origin.error("regime", "a record needs the specimen's geometry or K table, and its one steady cycle")
    return table
