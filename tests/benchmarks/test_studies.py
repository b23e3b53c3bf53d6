import json
from pathlib import Path

import pytest

from striation.benchmarks.rows import Row
from striation.materials.growth import two_stage


@pytest.mark.slow
def test_the_quick_studies_pass_and_draw(command):
    status, out, _ = command("benchmark", "two-stage", "bimetal", "--json", "--out", "out")
    report = json.loads(out)
    assert status == 0 and report == json.loads(Path("out/benchmark.json").read_text())
    assert {row["status"] for row in report["rows"]} == {"pass", "known difference"}
    assert Path("out/bimetal-embedded-oval.png").exists()


@pytest.mark.slow
def test_a_wrong_model_fails_the_benchmark(command, monkeypatch):
    monkeypatch.setattr(two_stage, "MM_PER_M", 1010)
    status, out, _ = command("benchmark", "two-stage")
    assert status == 1 and "FAIL" in out and "4 of 5 rows fail" in out


def test_an_unknown_name_is_bad_input(command):
    status, _, err = command("benchmark", "cilinder")
    assert status == 2 and "cylinder" in err


def test_speed_is_skipped_without_calculix(command, monkeypatch):
    monkeypatch.setenv("PATH", "")
    status, _, err = command("benchmark", "speed")
    assert status == 0 and "calculix-ccx" in err


def test_verdicts():
    rows = [Row("", 1.1, 1, tolerance=0.05), Row("", None, 1, tolerance=9), Row("", 3, 2, limit="at most")]
    assert [row.status for row in rows] == ["fail"] * 3
    assert Row("", 3, 2, limit="at least").status == "pass"
    known = [Row("", value, 1, known_difference="why", recorded=2) for value in (2.05, 2.1)]
    assert [row.status for row in [*known, Row("", 2, 1, known_difference="why")]] == [
        "known difference",
        "fail",
        "fail",
    ]
    with pytest.raises(ValueError, match="needs a tolerance"):
        Row("", 1, 1)
