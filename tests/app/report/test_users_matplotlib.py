"""Figures neither depend on the user's matplotlib nor change it, and one that fails costs no number."""

import json
import os
import subprocess
import sys
from pathlib import Path

import matplotlib
import pytest
from matplotlib.figure import Figure

import striation
from striation.benchmarks.cases import write_case
from striation.report.figures.catalogue import FIGURES

pytestmark = pytest.mark.slow
SETTINGS = {
    "savefig.format": "pdf",
    "savefig.bbox": "tight",
    "savefig.dpi": 3,
    "figure.dpi": 7,
    "text.usetex": True,
    "font.family": "No Such Font",
    "lines.linewidth": 9,
}
CALIBRATE = ["--fit", "generic", "--delta-k", 20, "--ratio", 0, "--rate", 1e-7]


def pictures(folder):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).rglob("*.png")}


def fail(*_, **__):
    raise RuntimeError("no ink")


@pytest.mark.parametrize("name", ["run", "batch", "mesh", "benchmark"])
def test_the_users_settings_change_no_picture_and_stay(command, table_case, cylinder, name, caplog):
    write_case(cylinder, Path("meshed.toml"))
    subject = {"mesh": "meshed.toml", "benchmark": "two-stage"}.get(name, table_case)

    def draw(folder):
        Path(folder).mkdir()
        assert command(name, subject, "--out", f"{folder}/mesh.png" if name == "mesh" else folder)[0] == 0
        return pictures(folder)

    expected = draw("plain")
    with matplotlib.rc_context(SETTINGS):
        before = dict.copy(matplotlib.rcParams)
        assert draw("styled") == expected and dict.copy(matplotlib.rcParams) == before
    assert expected and all(content.startswith(b"\x89PNG") for content in expected.values()) and not caplog.text


def test_a_calibration_is_drawn_under_the_users_settings(command, cylinder, caplog):
    write_case(cylinder, Path("case.toml"))
    with matplotlib.rc_context(SETTINGS):
        assert command("calibrate", "case.toml", *CALIBRATE, "--plot", "fit.png")[0] == 0
    assert Path("fit.png").read_bytes().startswith(b"\x89PNG") and "findfont" not in caplog.text


@pytest.mark.parametrize("backend", ["nonsense", "module://not_installed.backend_inline"])
def test_any_backend_does_and_stays_the_callers(table_case, tmp_path, backend):
    (tmp_path / "matplotlibrc").write_text("".join(f"{key}: {value}\n" for key, value in SETTINGS.items()))
    script = (
        "import os, striation; striation.run('case.toml', out='out'); import matplotlib; "
        "print(os.environ['MPLBACKEND'], matplotlib.rcParams['savefig.format'], matplotlib.rcParams._get('backend'))"
    )
    environment = os.environ | {"MPLBACKEND": backend}
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert run.stderr == "" and run.stdout.startswith(f"{backend} pdf {'' if backend == 'nonsense' else backend}")
    assert (tmp_path / "out/growth.png").read_bytes().startswith(b"\x89PNG")


def test_one_failed_figure_leaves_the_rest(command, table_case, monkeypatch):
    monkeypatch.setitem(FIGURES, "growth", FIGURES["growth"]._replace(draw=fail))
    status, _, err = command("run", table_case, "--out", "out")
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert status == 0 and 'Warning: The figure "Crack growth" could not be drawn (RuntimeError: no ink)' in err
    assert "could not be drawn" in page.partition('id="growth"')[2].partition("</section>")[0] and "<img" in page
    assert striation.load_result("out") == striation.run(table_case) and Path("out/growth.csv").exists()
    assert not Path("out/growth.png").exists()


def test_a_batch_with_no_matplotlib_keeps_its_numbers_and_draws_when_repeated(table_case, tmp_path):
    (tmp_path / "matplotlibrc").write_bytes("# Größe\n".encode("cp1252"))
    command = [sys.executable, "-m", "striation", "batch", "case.toml", "--report", "--out", "out"]
    batch, report = subprocess.run(command, cwd=tmp_path, capture_output=True), tmp_path / "out/0001-case/report.html"
    assert batch.returncode == 0 and b"Traceback" not in batch.stderr
    assert b"report's figures could not be" in batch.stderr and b"lives.png could not be" in batch.stderr
    assert b"save that file in UTF-8" in report.read_bytes() and b"In numbers" in report.read_bytes()
    assert json.loads((tmp_path / "out/summary.json").read_bytes())["cases"][0]["cycles"] > 0
    striation.batch(table_case, tmp_path / "out", report=True)
    assert b"could not be drawn" not in report.read_bytes()


def test_benchmarks_and_calibrations_keep_their_numbers(command, cylinder, monkeypatch):
    monkeypatch.setattr(Figure, "savefig", fail)
    status, _, err = command("benchmark", "two-stage", "--out", "out")
    assert status == 0 and "two-stage-lives.png could not be drawn" in err and Path("out/benchmark.csv").exists()
    write_case(cylinder, Path("case.toml"))
    status, out, err = command("calibrate", "case.toml", *CALIBRATE, "--plot", "fit.png")
    assert status == 2 and "[material.generic]" in out and "fit.png could not be drawn" in err
