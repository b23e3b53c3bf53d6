"""`python -m striation.benchmarks.audit`: the audit, or chosen cases and checks of it."""

import argparse
import os
import sys
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

from striation.benchmarks.audit import drawing
from striation.benchmarks.audit.checklist import CHECKS
from striation.benchmarks.audit.features import FEATURES
from striation.benchmarks.audit.study import FULL_RUN, run_audit


def _numbers(text: str) -> list[int]:
    """From the likes of `3,10-19`."""
    ranges = [[int(end) for end in part.split("-")] for part in text.split(",")]
    return [number for ends in ranges for number in range(ends[0], ends[-1] + 1)]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m striation.benchmarks.audit", description=__doc__)
    add = parser.add_argument
    add("--seed", type=int, default=0)
    add("--cases", type=int, default=100, help="how many to draw")
    add("--only", type=_numbers, metavar="NUMBERS", help="these cases, like 3,10-19")
    add("--with", dest="having", action="append", default=[], choices=FEATURES, metavar="FEATURE", help="only with it")
    add("--without", action="append", default=[], choices=FEATURES, metavar="FEATURE", help="only without it")
    add("--around", action="append", default=[], choices=FEATURES, metavar="FEATURE", help="draw every case with it")
    add("--check", action="append", default=[], choices=[*CHECKS, "all"], metavar="NAME", help="this check, or all")
    add("--jobs", type=int, default=os.cpu_count() or 1, help="how many cases run at once")
    add("--cache", type=Path, metavar="DIR", help="keep the solves here, for the next run")
    add("--out", type=Path, default=Path("benchmark-results"), metavar="DIR")
    add("--write", action="store_true", help="write the cases in place of running them")
    return parser


def _cases(seed: int, numbers: Sequence[int], around: frozenset[str]) -> list[drawing.Drawn]:
    if around:
        return [case for number in numbers if (case := drawing.around(seed, number, around))]
    last = max((number for number in numbers if number < drawing.FIRST_REDRAW), default=-1)
    drawn = list(islice(drawing.cases(seed), last + 1))
    return [drawn[number] if number <= last else drawing.redrawn(seed, number) for number in numbers]


def main(arguments: list[str]) -> int:
    options = (parser := _parser()).parse_args(arguments)
    numbers = options.only or range(options.cases)
    cases = _cases(options.seed, numbers, frozenset(options.around))
    cases = [
        case for case in cases if case.features >= set(options.having) and case.features.isdisjoint(options.without)
    ]
    if not cases:
        parser.error("no case has these features")
    options.out.mkdir(parents=True, exist_ok=True)
    if options.write:
        print(*(case.written.write(options.out, f"audit-case-{case.number}") for case in cases), sep="\n")
        return 0
    checks = list(CHECKS) if "all" in options.check else options.check
    whole = not (options.only or options.around) and len(cases) == options.cases >= FULL_RUN
    jobs = min(options.jobs, len(cases))
    rows = list(run_audit(cases, options.out, jobs, checks=checks, cache=options.cache, whole=whole))
    print(*(f"{row.quantity}: {row.computed:.4g}" for row in rows if not row.quantity.endswith(" in 0")), sep="\n")
    return int(any(row.status == "fail" for row in rows))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
