import json
from pathlib import Path

import numpy as np
import pytest

import striation
from sample_results import contents
from striation.cli.main import EXAMPLES
from striation.solver.equilibrium import newton


def test_json_is_the_result_file_and_the_python_result(command, table_case):
    status, out, err = command("run", table_case, "--json", "--no-report", "--no-cache", "--jobs", 1, "--out", "a/b")
    assert status == 0 and "not calibrated" in err
    assert json.loads(out) == json.loads(Path("a/b/result.json").read_text()) == striation.run(table_case).model_dump()
    assert not Path("a/b/growth.png").exists()


def test_summary_and_files(command, table_case):
    status, out, _ = command("run", table_case)
    assert status == 0 and "[bold]$x^$\n14 400 cycles from 4 to 12.1 mm" in out
    assert Path("case-results/growth.png").read_bytes().startswith(b"\x89PNG")
    growth = np.loadtxt("case-results/growth.csv", delimiter=",", skiprows=1)
    text = table_case.read_text().replace("table.csv", "case-results/strain-1-a-b.csv").replace("%", "fraction")
    table_case.write_text(text)
    assert growth[-1] == pytest.approx([12.1, striation.run(table_case).cycles])
    status, _, err = command("run", table_case)
    assert status == 2 and "is an input that this run would replace" in err


@pytest.mark.parametrize(("text", "message"), [("[crack\n", "line 1"), ("titel = 'a'", '"title"'), ("\0\1", "UTF-8")])
def test_bad_input_exits_with_2_and_writes_nothing(command, text, message):
    Path("bad.toml").write_text(text)
    status, out, err = command("run", "bad.toml")
    assert (status, out) == (2, "") and err.startswith("Error: bad.toml: ") and message in err
    assert not Path("bad-results").exists()


def test_a_file_in_place_of_the_folder_is_bad_input(command, table_case):
    status, _, err = command("run", table_case, "--out", table_case / "results")
    assert status == 2 and "cannot write results there" in err


@pytest.mark.slow
def test_a_failed_solve_exits_with_1_and_keeps_earlier_results(command, table_case, monkeypatch):
    command("run", table_case, "--out", "out")
    before = contents(Path("out"))
    monkeypatch.setattr(newton, "MAX_ITERATIONS", 0)
    status, _, err = command("run", EXAMPLES["cylinder"], "--out", "out")
    assert status == 1 and "no equilibrium was found at a crack length of 50 mm" in err
    assert contents(Path("out")) == before


def test_users_text_cannot_steer_the_terminal(command, table_case):
    table_case.write_text(table_case.read_text().replace("[bold]", "\\u001b[2J").replace("a b", "\\u001b]0;x"))
    shown = [*command("run", table_case, "--no-report")[1:], *command("validate", table_case)[1:]]
    table_case.write_text('"\\u001b[2J" = 1')
    assert "\x1b" not in "".join([*shown, command("run", table_case)[2]])
