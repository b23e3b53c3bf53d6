"""The life by a law with its cycles taken in their order, so that each overload slows the cycles after it."""

from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from striation.analysis.lives.outcome import Outcome
from striation.kinetics.laws.retardation import Order, Willenborg, delay_factors, zone_factor
from striation.kinetics.layers import Layers
from striation.materials.elasticity import Floats

NOTABLE_PAIRS = 0.02  # of the retarded growth: the delays are those of regimes in turn, and do not hold for pairs


def retarded_life(plain: Outcome, first_overload: float) -> tuple[Outcome, str | None]:
    """Stretch an unretarded life by Willenborg's delays. It ends where that one does.

    Where that cannot be trusted, return the unretarded life and a sentence that says why.
    """
    life, case, solves = plain.life, plain.crack.case, plain.crack.solves
    if life.stop == "arrest" or len(life.lengths) < 2:
        return plain, None
    zones = case.layers.map(lambda material: zone_factor(material.yield_stress or 0, case.tip_state == "plane-stress"))
    solved = np.array(solves.k.lengths or [0.0])

    @lru_cache(maxsize=len(case.regimes))
    def at_solved(number: int, length: float) -> Floats:
        return solves.plans[case.regimes[number]].sequence(solves.k.solved, length)

    def sequence(number: int, length: float) -> Floats:
        return at_solved(number, float(solved[np.abs(solved - length).argmin()]))

    orders = [
        Order(table, regime.passes, partial(sequence, number))
        for number, (table, regime) in enumerate(zip(plain.crack.k_tables, case.regimes, strict=True))
    ]
    # The delay is a ratio of rates, so it takes the highest toughness, at which neither has an end.
    laws = tuple(
        law.with_toughness(m.toughness) for law, m in zip(plain.rate.laws.items, case.layers.items, strict=True)
    )
    model = Willenborg(case.model.shut_off_ratio, zones, first_overload)
    edges, delays = delay_factors(life.lengths[0], life.lengths[-1], orders, Layers(laws, case.layers.edges), model)
    if edges[-1] < life.lengths[-1] * (1 - 1e-9):
        return plain, (
            f"By Willenborg's model an overload shuts the crack off for good at {edges[-1]:.4g} mm. No test backs "
            "that, so the life is the unretarded one. A higher model.shut_off_ratio gives a finite delay."
        )
    growing = np.maximum(life.cycles - plain.rate.incubation_cycles, 0)
    slowed = np.r_[0, np.cumsum(delays * np.diff(np.interp(edges, life.lengths, growing)))]
    cycles = life.cycles - growing + np.interp(life.lengths, edges, slowed)
    if life.regime_shares[-1] * cycles[-1] > NOTABLE_PAIRS * life.cycles[-1]:
        return plain, (
            "The cycles between regimes matter here, and their order is unknown, so the life is the unretarded one. "
            "Join the regimes in one history or log, or set model.pair_regimes = false if they never follow each other."
        )
    return replace(plain, life=replace(life, cycles=cycles)), None
