import subprocess
import sys

import pytest

from striation.benchmarks.cases import write_case


def test_help_imports_nothing_heavy():
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "striation", "--help"], capture_output=True, text=True
    )
    imported = {line.split("|")[-1].strip() for line in run.stderr.splitlines()}
    assert "example" in run.stdout and "typer" in imported
    assert not imported & {"numpy", "scipy", "numba", "gmsh", "skfem", "matplotlib", "pint", "meshio"}


@pytest.mark.slow
def test_without_libglu_all_that_needs_no_mesh_works(table_case, quick, tmp_path, cache):
    (tmp_path / "gmsh.py").write_text("raise OSError('libGLU.so.1: cannot open shared object file')")
    write_case(quick, tmp_path / "meshed.toml")
    runs = [
        subprocess.run([sys.executable, "-m", "striation", *arguments], cwd=tmp_path, capture_output=True, text=True)
        for arguments in (["run", table_case, "--no-report"], ["validate", "meshed.toml"], ["run", "meshed.toml"])
    ]
    assert [run.returncode for run in runs] == [0, 0, 1] and "apt-get install libglu1-mesa" in runs[2].stderr
