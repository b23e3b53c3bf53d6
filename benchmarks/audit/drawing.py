"""The audit's cases in their order, steered to the pairs of features that have had the least work.

A pair that has never been drawn comes first. After that a pair's turn comes the less often the more it costs, so
that cyclic solves are kept to what coverage needs and most cases are cheap.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import count

import numpy as np

from striation.benchmarks.audit.building import build
from striation.benchmarks.audit.features import FEATURES, STOPS, Features, features_of
from striation.benchmarks.audit.rules import Pair, allowed_pairs, completed, pairs_in
from striation.benchmarks.audit.spelling import as_written
from striation.benchmarks.audit.trial import Dice, Trial

FIRST_REDRAW = 1_000_000  # the number of the first case that is drawn for one pair alone
REDRAWS = 10  # numbers kept for each pair
MOST_FEATURES = 11
COSTLIEST_PACKING = 5.0  # s; no feature joins a case, for a pair not yet drawn, if it takes the cost past this
COSTLIEST_FILLING = 0.45  # s; the same for any other feature

THROUGH = {"through crack", "endless axial crack"}
# Rough core-seconds of one run, with the solves that cases share already made.
SECONDS = {"infinite sheet": 0.08, "two-material sheet": 0.12, "no geometry": 0.03, "embedded contour": 0.35}
FLAW_SECONDS, THROUGH_SECONDS, CYCLIC_SECONDS = 0.3, 0.1, 1.0
FACTORS = {"scatter": 2.5, "no-mouth section": 2.5, "retardation": 2, "refinement": 1.5, "regions": 1.3, "log": 1.3}
SOLVE_FACTORS = {"heat": 6, "temperature table": 4, "assessment curve": 10, "collapse": 5, "refinement": 2}
CYCLIC_FACTORS = {"solid plate": 15, "history": 1.5, "log": 2, "several regimes": 1.5, "pairing": 1.3, "heat": 0.5}


@dataclass(frozen=True)
class Drawn:
    seed: int
    number: int
    plain: Trial
    """With every choice spelled out. The checks read and vary this one."""
    written: Trial
    """The same problem, as it is run."""
    features: Features
    """With the limit that it is aimed at, which only a run can confirm."""


@cache
def seconds(features: Features) -> float:
    """The rough cost of one run. It rations cases and checks, so that a seed does the same on every machine."""
    tables: list[dict[str, float]] = [FACTORS]
    if features & THROUGH:
        cyclic = "growth law" not in features
        base = CYCLIC_SECONDS if cyclic else THROUGH_SECONDS
        tables += [dict(SOLVE_FACTORS), CYCLIC_FACTORS] if cyclic else [dict(SOLVE_FACTORS)]
    else:
        base = next((SECONDS[name] for name in SECONDS if name in features), FLAW_SECONDS)
        tables.append({"anchored": 1.5, "heat": 1.5, "assessment curve": 1.3})
    return base * math.prod(factor for table in tables for name, factor in table.items() if name in features)


def _cheap_completion(dice: Dice, features: Features) -> Features | None:
    """The first of a few random completions that is cheap, or else the cheapest."""
    options = []
    for _ in range(3):
        found = completed(features, dice.shuffled)
        if found is None or seconds(found) <= COSTLIEST_FILLING:
            return found
        options.append(found)
    return min(options, key=seconds)


@cache
def _least_seconds() -> list[float]:
    """For each allowed pair, of a cheap case that has it."""

    dice = Dice(0)
    return [seconds(_cheap_completion(dice, frozenset(pair)) or frozenset()) for pair in allowed_pairs()]


def _features_around(dice: Dice, pair: Pair, undrawn: set[Pair]) -> Features:
    """The pair, with the features that bring the most new pairs, and then a few cheap ones by chance."""
    chosen = frozenset(pair)
    case = _cheap_completion(dice, chosen)
    assert case is not None
    partners: dict[str, set[str]] = {feature: set() for feature in FEATURES}
    for first, second in undrawn:
        partners[first].add(second)
        partners[second].add(first)
    candidates, fillers = dice.shuffled([name for name in FEATURES if name not in chosen]), dice.pick((0, 1, 2, 4))
    candidates = candidates if undrawn else candidates[:12]
    while candidates and len(case) < MOST_FEATURES:
        feature = max(candidates, key=lambda name: len(partners[name] & chosen))
        candidates.remove(feature)
        if not (new := partners[feature] & chosen) and not fillers:
            break
        larger = _cheap_completion(dice, chosen | {feature})
        if larger and seconds(larger) <= max(COSTLIEST_PACKING if new else COSTLIEST_FILLING, seconds(case)):
            chosen, case, fillers = chosen | {feature}, larger, fillers - (not new)
    return case


def _drawn(seed: int, number: int, dice: Dice, wanted: Features) -> Drawn:
    plain = build(dice, wanted)
    written = as_written(dice, plain, wanted)
    return Drawn(seed, number, plain, written, features_of(plain, written) | (wanted & set(STOPS.values())))


def cases(seed: int) -> Iterator[Drawn]:
    """Without end. A case depends on the seed and its number alone, never on a result."""
    pairs, undrawn = allowed_pairs(), set(allowed_pairs())
    work, cost = np.zeros(len(pairs)), np.array(_least_seconds())
    index = {pair: position for position, pair in enumerate(pairs)}
    for number in count():
        dice = Dice(seed, number)
        pair = pairs[dice.pick(np.flatnonzero(work == work.min()).tolist())]
        case = _drawn(seed, number, dice, _features_around(dice, pair, undrawn))
        undrawn.difference_update(found := pairs_in(case.features))
        for position in {index[pair], *(index[pair] for pair in found if pair in index)}:
            work[position] += max(cost[position], FLAW_SECONDS) ** 2
        yield case


def redraw_number(pair: Pair, attempt: int) -> int:
    return FIRST_REDRAW + REDRAWS * allowed_pairs().index(pair) + attempt


def redrawn(seed: int, number: int) -> Drawn:
    """A bare case for one pair, for when the cases that were aimed at it ended at another limit."""
    dice = Dice(seed, number)
    wanted = _cheap_completion(dice, frozenset(allowed_pairs()[(number - FIRST_REDRAW) // REDRAWS]))
    assert wanted is not None
    return _drawn(seed, number, dice, wanted)
