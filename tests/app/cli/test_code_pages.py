"""On Windows, redirected output is in a code page that lacks most letters."""

import io
import json
import sys
import tomllib
from pathlib import Path

import pytest

from striation.benchmarks.cases import write_case
from striation.cli.main import main
from striation.materials.library import built_in_files


@pytest.fixture(params=["cp1252", "ascii"])
def redirected(request, tmp_path, monkeypatch):
    """Run the command, which must succeed, and give the bytes of its output."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        output = io.TextIOWrapper(io.BytesIO(), request.param, newline="\r\n")
        with monkeypatch.context() as patch, pytest.raises(SystemExit) as stopped:
            patch.setattr(sys, "argv", ["striation", *map(str, arguments)])
            patch.setattr(sys, "stdout", output)
            patch.setattr(sys, "stderr", io.TextIOWrapper(io.BytesIO(), request.param, "backslashreplace"))
            main()
        assert stopped.value.code == 0
        output.flush()
        return output.buffer.getvalue()

    return call


def test_a_printed_material_is_its_file(redirected):
    for name, path in built_in_files().items():
        assert redirected("materials", name).decode() == path.read_text(encoding="utf-8")


def test_the_schema_loses_no_letter(redirected, command):
    assert json.loads(redirected("schema")) == json.loads(command("schema")[1])


@pytest.mark.parametrize("fit", ["generic", "paris"])
def test_a_calibrations_table_loses_no_letter(redirected, cylinder, fit):
    write_case(cylinder, Path("case.toml"))
    Path("rates.csv").write_text("delta_k,ratio,rate\n20,0,1e-7\n40,0,8e-7\n")
    arguments = ["calibrate", "case.toml", "--fit", fit, "--data", "rates.csv"]
    printed = redirected(*arguments)
    table = tomllib.loads(printed[printed.index(b"[material") :].decode())
    assert table["material"] == json.loads(redirected(*arguments, "--json"))["material"]


@pytest.mark.slow
def test_other_output_survives_any_letter(redirected, table_case):
    case = table_case.with_name("вал.toml")
    case.write_text(table_case.read_text().replace("[bold]", "漢 ΔK").replace("a b", "пуск"), encoding="utf-8")
    assert b"cycles" in redirected("run", case, "--no-report") and b"valid" in redirected("validate", case)
    assert b"25Kh1M1F" in redirected("materials") and b"--delta-k" in redirected("calibrate", "--help")
    assert b"Wrote" in redirected("example", "--out", "приклад.toml")
