"""A result's warnings, merged by kind and ranked, each with what to do. `advice.csv` lists the worst kinds first."""

import csv
import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple, get_args

from striation.analysis.result import Record, Severity

# Where a warning with no estimate of its effect ranks among those that have one.
UNKNOWN_FACTOR = {"unsafe": 3.0, "caution": 1.0, "note": 1.0}
_OF_REGIME = re.compile(r'Regime "(.*?)": (.*)', re.DOTALL)
_NUMBER = re.compile(r"(-?\d+(?: \d{3})*(?:\.\d+)?(?:e[-+]\d+)?)")


class Advice(NamedTuple):
    severity: Severity
    title: str
    effect: str
    sentences: list[str]
    action: str


def ranked_advice(result: Record) -> list[Advice]:
    """Rank by severity, then by the estimated effect on the life, and then by the order of `advice.csv`."""
    sentences, factors = defaultdict[tuple[Severity, str], list[str]](list), dict[tuple[Severity, str], float]()
    estimates = result.warning_life_factors or [None] * len(result.warnings)  # an older result has none
    groups = zip(result.warning_severities, result.warning_codes, strict=True)
    for group, sentence, factor in zip(groups, result.warnings, estimates, strict=True):
        sentences[group].append(sentence)
        if factor:
            factors[group] = max(factor, factors.get(group, 0))
    known = by_code()

    def rank(group: tuple[Severity, str]) -> tuple[int, float, int]:
        return (
            get_args(Severity).index(group[0]),
            -factors.get(group, UNKNOWN_FACTOR[group[0]]),
            list(known).index(group[1]),
        )

    return [
        Advice(
            group[0],
            known[group[1]][0],
            _effect(group[0], factors.get(group)),
            _merged(sentences[group]),
            known[group[1]][1],
        )
        for group in sorted(sentences, key=rank)
    ]


def _effect(severity: Severity, factor: float | None) -> str:
    """Say in a few words what a warning means for the life."""
    if factor is None or factor < 1.005:
        return {"unsafe": "the life may be too long", "caution": "it may be out either way", "note": "a note"}[severity]
    return "the life may be " + (
        f"{factor - 1:.0%} too long" if factor < 2 else f"{float(format(factor, '.2g')):g} times too long"
    )


@cache
def by_code() -> dict[str, tuple[str, str]]:
    """Return the title and the advised action of each warning code."""
    with Path(__file__).with_suffix(".csv").open(encoding="utf-8", newline="") as file:
        return {row["code"]: (row["title"], row["action"]) for row in csv.DictReader(file)}


def _merged(sentences: list[str]) -> list[str]:
    """Merge the warnings of several regimes that differ only in their numbers into one sentence."""
    alike = defaultdict[tuple[str, ...], list[tuple[str, str, list[str]]]](list)
    for sentence in sentences:
        found = _OF_REGIME.fullmatch(sentence)
        parts = _NUMBER.split(found[2]) if found else [sentence]
        alike[tuple(parts[::2])].append((sentence, found[1] if found else "", parts))
    merged = []
    for group in alike.values():
        whole, names, split = zip(*group, strict=True)
        text = "".join(
            variants[0] if len(set(variants)) == 1 else _listed(variants) for variants in zip(*split, strict=True)
        )
        merged.append(
            whole[0] if len(group) == 1 else "Regimes " + _listed([f'"{name}"' for name in names]) + f": {text}"
        )
    return merged


def _listed(items: Sequence[str]) -> str:
    return f"{', '.join(items[:-1])} and {items[-1]}"
