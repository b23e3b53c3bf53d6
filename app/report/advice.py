"""A result's warnings, merged by kind and ranked, each with what to do. `advice.csv` lists the worst kinds first."""

import csv
import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple, get_args

from striation.analysis.result import Record, Severity

_OF_REGIME = re.compile(r'Regime "(.*?)": (.*)', re.DOTALL)
_NUMBER = re.compile(r"(-?\d+(?: \d{3})*(?:\.\d+)?(?:e[-+]\d+)?)")


class Advice(NamedTuple):
    severity: Severity
    title: str
    sentences: list[str]
    action: str


def ranked_advice(result: Record) -> list[Advice]:
    groups = defaultdict[tuple[Severity, str], list[str]](list)
    for severity, code, sentence in zip(result.warning_severities, result.warning_codes, result.warnings, strict=True):
        groups[severity, code].append(sentence)
    known = by_code()
    order = sorted(groups, key=lambda group: (get_args(Severity).index(group[0]), list(known).index(group[1])))
    return [
        Advice(severity, known[code][0], _merged(groups[severity, code]), known[code][1]) for severity, code in order
    ]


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
