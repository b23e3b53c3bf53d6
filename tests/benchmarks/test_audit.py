"""Two dozen cheap cases of the audit, and proof that it can fail."""

from collections import Counter
from pathlib import Path

import numpy as np
import pytest

import striation
from striation.benchmarks.audit import study
from striation.kinetics.cycles import counting
from striation.kinetics.laws import k_table

QUICK = {3, 5, 10, 14}


@pytest.mark.parametrize("number", [n if n in QUICK else pytest.param(n, marks=pytest.mark.slow) for n in range(24)])
def test_what_must_always_hold(number):
    runs = Counter()
    assert [(failure.check, failure.problem) for failure in study.examine(0, number, runs, cheap=True)] == []
    assert runs.total() > 2 and not runs[study.REFUSED]


@pytest.fixture
def unmeshed(monkeypatch):
    """The audit draws only cases with one of these geometries, and makes only this check."""

    def only(shape, check):
        draw = study.draw
        trials = [trial for number in range(900) if (trial := draw(1, number, cheap=True)).shape == shape]
        trials = [trial for trial in trials if trial.method == "paris" and trial.tables]
        monkeypatch.setattr(study, "draw", lambda seed, number, cheap: trials[number])
        monkeypatch.setattr(study, "CHECKS", {check: study.CHECKS[check]})
        return min(len(trials), 25)

    return only


@pytest.mark.slow
def test_it_catches_coarse_bins_and_prints_a_case_that_runs(command, monkeypatch, unmeshed):
    cases = unmeshed("infinite-sheet", "a sum cycle by cycle")
    assert command("benchmark", "audit", "--cases", cases)[0] == 0
    bins = counting._bins
    monkeypatch.setattr(counting, "_bins", lambda high, low, counts, most: bins(high, low, counts, 6))
    status, _, err = command("benchmark", "audit", "--cases", cases)
    smallest = Path("benchmark-results/audit-failure.toml")
    assert status == 1 and smallest.read_text() in err and "a sum cycle by cycle" in err
    assert "conductivity" not in smallest.read_text() and striation.run(smallest).method == "paris"


@pytest.mark.slow
def test_it_catches_a_table_that_overshoots(command, monkeypatch, unmeshed):
    from scipy.interpolate import CubicSpline

    def spline(table, k, lengths):
        return np.asarray(CubicSpline(table.crack_lengths, k, axis=-1)(lengths))

    cases = unmeshed("", "K within its table")
    monkeypatch.setattr(k_table.KTable, "_interpolate", spline)
    status, _, err = command("benchmark", "audit", "--cases", cases)
    assert status == 1 and "K within its table" in err
