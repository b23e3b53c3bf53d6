"""The life by a law with its cycles taken in their order."""

from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from striation.analysis.lives.by_law import LawOutcome, sheet_tables
from striation.case.case import Case, FrontCase
from striation.kinetics.laws.retardation import Order, Willenborg, grow_in_order, zone_factor
from striation.materials.elasticity import Floats


def retarded_life(case: Case, plain: LawOutcome, first_overload: float) -> LawOutcome:
    """It ends where the unretarded one does."""
    life, solves = plain.life, plain.solves
    if life.stop == "arrest" or len(life.lengths) < 2:
        return plain
    tables = sheet_tables(case, 1.0) if isinstance(case, FrontCase) else solves.k.tables()
    thin = isinstance(case, FrontCase) or case.tip_state == "plane-stress"
    zones = case.layers.map(lambda material: zone_factor(material.yield_stress or 0, thin))
    solved = np.array(solves.k.lengths or [0.0])

    @lru_cache(maxsize=len(case.regimes))
    def at_solved(number: int, length: float) -> Floats:
        return solves.plans[case.regimes[number]].sequence(solves.k.solved, length)

    def sequence(number: int, length: float) -> Floats:
        return at_solved(number, float(solved[np.abs(solved - length).argmin()]))

    orders = [
        Order(table, regime.passes, partial(sequence, number))
        for number, (table, regime) in enumerate(zip(tables, case.regimes, strict=True))
    ]
    model = Willenborg(case.model.shut_off_ratio, zones, first_overload)
    slower = grow_in_order(float(life.lengths[0]), float(life.lengths[-1]), orders, plain.laws, model)
    if slower.stop == "arrest":  # it rests on a shut-off that no test backs
        return plain
    return replace(plain, life=replace(life, cycles=np.interp(life.lengths, slower.lengths, slower.cycles)))
