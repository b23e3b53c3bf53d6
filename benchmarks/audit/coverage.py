"""The matrix of pairs: how many cases ran with each two features."""

import csv
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from striation.benchmarks.audit.features import FEATURES, Features
from striation.benchmarks.audit.rules import Pair, allowed_pairs, forbidden_pairs, pairs_in


def pair_counts(cases: Iterable[Features]) -> Counter[Pair]:
    return Counter(pair for features in cases for pair in pairs_in(features))


def missing_pairs(counts: Counter[Pair]) -> list[Pair]:
    return [pair for pair in allowed_pairs() if not counts[pair]]


def write_matrix(cases: list[Features], folder: Path) -> None:
    """A forbidden pair is a dash, and the diagonal counts each feature. A second file gives the reasons."""
    counts, forbidden = pair_counts(cases), forbidden_pairs()

    def cell(row: str, column: str) -> int | str:
        if row == column:
            return sum(row in features for features in cases)
        (pair,) = pairs_in((row, column))
        return counts[pair] or ("-" if pair in forbidden else 0)

    tables: dict[str, list[tuple[int | str, ...]]] = {
        "audit-pairs.csv": [("", *FEATURES), *((row, *(cell(row, column) for column in FEATURES)) for row in FEATURES)],
        "audit-forbidden-pairs.csv": [
            ("feature", "with", "reason"),
            *((*pair, why) for pair, why in forbidden.items()),
        ],
    }
    for name, rows in tables.items():
        with (folder / name).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
