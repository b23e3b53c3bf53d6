import json
import subprocess
import sys
import threading
from pathlib import Path

import meshio
import numpy as np
import pytest

import striation
from sample_results import contents
from striation.cli.main import EXAMPLES
from striation.solver.equilibrium import newton


def test_help_imports_nothing_heavy():
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "striation", "--help"], capture_output=True, text=True
    )
    imported = {line.split("|")[-1].strip() for line in run.stderr.splitlines()}
    assert "example" in run.stdout and "typer" in imported
    assert not imported & {"numpy", "scipy", "numba", "gmsh", "skfem", "matplotlib", "pint", "meshio"}


def test_json_is_the_result_file_and_the_python_result(command, table_case):
    status, out, err = command("run", table_case, "--json", "--no-report", "--no-cache", "--jobs", 1, "--out", "a/b")
    assert status == 0 and "not calibrated" in err
    assert json.loads(out) == json.loads(Path("a/b/result.json").read_text()) == striation.run(table_case).model_dump()
    assert not Path("a/b/growth.png").exists()


def test_summary_and_files(command, table_case):
    status, out, _ = command("run", table_case)
    assert status == 0 and "[bold]$x^$\n14 430 cycles from 4 to 12.1 mm" in out
    assert Path("case-results/growth.png").read_bytes().startswith(b"\x89PNG")
    growth = np.loadtxt("case-results/growth.csv", delimiter=",", skiprows=1)
    text = table_case.read_text().replace("table.csv", "case-results/strain-1-a-b.csv").replace("%", "fraction")
    table_case.write_text(text)
    assert growth[-1] == pytest.approx([12.1, striation.run(table_case).cycles])
    status, _, err = command("run", table_case)
    assert status == 2 and "is an input that this run would replace" in err


def test_fields(cylinder, tmp_path):
    striation.run(cylinder, out=tmp_path, report=False)
    mesh = meshio.read(tmp_path / "fields-1-main-20mm.vtu")
    x, y, _ = mesh.points.T
    assert mesh.point_data["displacement_mm_at_max"][y == 120, 1].min() > 100 / 176_232 * 120 * 0.9
    assert x[mesh.point_data["in_contact_at_min"] > 0].max() == 100
    hottest = mesh.point_data["strain_amplitude"].argmax()
    assert np.hypot(x[hottest] - 80, y[hottest]) < 0.05


@pytest.mark.parametrize("name", sorted(set(EXAMPLES) - {"rotor", "inspection"}))  # those two take long
def test_examples_run_and_are_never_overwritten(command, name):
    assert command("example", name)[0] == 0
    status, out, _ = command("run", f"{name}.toml", "--json", "--no-report")
    assert status == 0 and json.loads(out)["cycles"] > 0
    status, _, err = command("example", name)
    assert status == 2 and "--out" in err


@pytest.mark.parametrize(("text", "message"), [("[crack\n", "line 1"), ("titel = 'a'", '"title"'), ("\0\1", "UTF-8")])
def test_bad_input_exits_with_2_and_writes_nothing(command, text, message):
    Path("bad.toml").write_text(text)
    status, out, err = command("run", "bad.toml")
    assert (status, out) == (2, "") and err.startswith("Error: bad.toml: ") and message in err
    assert not Path("bad-results").exists()


def test_a_file_in_place_of_the_folder_is_bad_input(command, table_case):
    status, _, err = command("run", table_case, "--out", table_case / "results")
    assert status == 2 and "cannot write results there" in err


def test_a_failed_solve_exits_with_1_and_keeps_earlier_results(command, table_case, monkeypatch):
    command("run", table_case, "--out", "out")
    before = contents(Path("out"))
    monkeypatch.setattr(newton, "MAX_ITERATIONS", 0)
    status, _, err = command("run", EXAMPLES["cylinder"], "--out", "out")
    assert status == 1 and "no equilibrium was found at a crack length of 50 mm" in err
    assert contents(Path("out")) == before


@pytest.mark.parametrize("failing_rename", range(5))
def test_an_interrupt_between_renames_keeps_earlier_results(table_case, tmp_path, monkeypatch, failing_rename):
    out = tmp_path / "out"
    striation.run(table_case, out=out, report=False)
    before, rename, calls = contents(out), Path.replace, iter(range(100))
    table_case.write_text(table_case.read_text().replace("540", "500").replace("a b", "c"))

    def interrupted(source, target):
        if next(calls) == min(failing_rename, 3):
            raise KeyboardInterrupt if failing_rename < 4 else OSError("disk full")
        return rename(source, target)

    monkeypatch.setattr(Path, "replace", interrupted)
    with pytest.raises((KeyboardInterrupt, striation.InputError)):
        striation.run(table_case, out=out, report=False)
    assert contents(out) == before


def test_a_new_run_removes_its_outdated_files_and_no_others(table_case, tmp_path):
    striation.run(table_case, out=tmp_path)
    table_case.write_text(table_case.read_text().replace("a b", "c"))
    striation.run(table_case, out=tmp_path, report=False)
    names = {name for name in contents(tmp_path) if not name.startswith(".")}
    assert names == {"case.toml", "table.csv", "result.json", "growth.csv", "regimes.csv", "strain-1-c.csv"}


def test_ctrl_c_leaves_no_thread_and_no_files(cylinder, tmp_path):
    def interrupt(*_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        striation.run(cylinder, out=tmp_path / "out", progress=interrupt)
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("striation")]
    assert not (tmp_path / "out").exists()
