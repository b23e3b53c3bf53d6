import csv
import json
from pathlib import Path

import pytest

import striation
from sample_cases import by_paris, changed
from sample_sections import whole_plate
from striation.analysis.solving.fingerprint import versions
from striation.batches.job import Job, do_job, packed
from striation.batches.sweep import parse_sweep


def test_sweep_syntax():
    texts = ["a.b=1,2.5", "c[2].d=0:1:3", "e=6 cm,80", "f=[0,1],[0,2]", "g=plane-strain"]
    assert parse_sweep(texts) == {
        "a.b": [1, 2.5],
        "c[2].d": [0, 0.5, 1],
        "e": ["6 cm", 80],
        "f": [[0, 1], [0, 2]],
        "g": ["plane-strain"],
    }


@pytest.mark.slow
def test_files_and_a_sweep_with_one_bad_case_then_a_resume(command, table_case):
    table_case.with_name("=other.toml").write_text(table_case.read_text().replace("12.1", "8"))
    arguments = ["batch", table_case.parent, "--sweep", "regime[1].temperature=400,540,900", "--jobs", 1]
    status, out, err = command(*arguments)
    assert status == 2 and "4 of 6" in out and "900 °C is outside" in err
    with Path("batch-results/summary.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [row["status"] for row in rows] == ["ok", "ok", "bad input"] * 2 and rows[0]["name"] == "'=other"
    assert (
        float(rows[4]["cycles"])
        == striation.run(table_case).cycles
        == striation.load_result("batch-results/0005-case").cycles
    )
    assert Path("batch-results/lives.png").exists() and Path("batch-results/growth.png").exists()

    stamps = {path: path.stat().st_mtime_ns for path in Path("batch-results").glob("*/result.json")}
    table_case.write_text(table_case.read_text().replace("12.1", "10"))
    assert len(json.loads(command(*arguments, "--json")[1])["cases"]) == 6
    assert sorted(path.parent.name for path, stamp in stamps.items() if path.stat().st_mtime_ns != stamp) == [
        "0004-case",
        "0005-case",
    ]


@pytest.mark.parametrize(
    ("sweep", "message"),
    [
        ("crack", "name each key once"),
        ("regime[5].ratio=0", "no such place"),
        ("crack.inital=3", '"initial"'),
        ("a=1:2:99999", "count"),
    ],
)
def test_bad_sweeps(command, table_case, sweep, message):
    status, _, err = command("batch", table_case, "--sweep", sweep)
    assert status == 2 and message in err


@pytest.mark.slow
def test_a_worker_places_a_crack_without_the_cases_files(tmp_path):
    (tmp_path / "log.csv").write_text("t (s),s\n0,0\n60,100\n120,0\n")
    (tmp_path / "history.csv").write_text("stress (MPa)\n0\n80\n20\n60\n")
    logged = {"log": {"file": str(tmp_path / "log.csv"), "time": "t"}, "share": 1}
    regimes = [
        logged | {"load": [{"type": "tension", "stress": {"column": "s"}}]},
        {"history": {"file": str(tmp_path / "history.csv")}},
    ]
    hole = [{"to": point, "radius": 5, "turn": "left"} for point in ([25, 0], [20, 5], [15, 0], [20, -5])]
    plate = changed(whole_plate(50, 200, holes=[hole]), "mouth", None)
    case = striation.load_case(
        by_paris(plate, 1, 1.1, {})
        | {"regime": regimes, "material": {"name": "BS7910-mean"}, "model": {"method": "two-slope"}}
    )
    for file in tmp_path.glob("*.csv"):
        file.unlink()
    job_result = do_job(packed(Job(1, case, False, False, 1, versions()["striation"])))
    assert (job_result.status, job_result.error) == ("ok", "")
