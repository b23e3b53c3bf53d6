"""Small whole runs that between them use every dependency. `check-lowest` runs them on the oldest versions allowed."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import tomli_w

import striation
from striation.benchmarks.cases import example

STEEL = {"name": "25Kh1M1F", "expansion": 1.3e-5, "conductivity": 36, "density": 7850, "specific_heat": 600}
CYLINDER: dict[str, Any] = {
    "geometry": {"type": "solid-cylinder", "radius": "10 cm", "height": 240},
    "crack": {"initial": 20, "final": 22, "lengths": [20, 22]},
    "material": STEEL,
    "regime": [{"max_stress": 100, "ratio": -1, "temperature": 535}],
}
ONE_LENGTH = {"initial": 20, "final": 20.1, "lengths": [20]}
TABLES = {
    "crack": {"initial": 4, "final": 5},
    "material": {"name": "25Kh1M1F"},
    "regime": [{"temperature": 540, "strain_table": {"file": "strains.xlsx", "unit": "%"}}],
}


@pytest.fixture(autouse=True)
def folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    import openpyxl

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("STRIATION_CACHE", str(tmp_path / "cache"))
    book = openpyxl.Workbook()
    for row in [["x (mm)", 4, 12.5], [0.05, 0.47, 1.1], [0.155, 0.08, 0.19], [0.5, 0.05, 0.1]]:
        book.active.append(row)
    book.save("strains.xlsx")
    Path("tables.toml").write_text(tomli_w.dumps(TABLES), encoding="utf-8")


def about(cycles: float) -> Any:
    """A life on the newest versions. The tests judge accuracy; this only exposes a library that computes nonsense."""
    return pytest.approx(cycles, rel=0.1)


def command(*arguments: str) -> str:
    run = subprocess.run([sys.executable, "-m", "striation", *arguments], capture_output=True, encoding="utf-8")
    assert run.returncode == 0 and "could not be drawn" not in run.stderr, run.stderr
    return run.stdout


def reported_life(case: dict[str, Any]) -> float | None:
    result = striation.run(case, out="out")
    assert "could not be drawn" not in Path("out/report.html").read_text(encoding="utf-8")
    assert striation.load_result("out") == result
    return result.cycles


# The runs that need the solver share one process, which compiles it once.
@pytest.mark.xdist_group("solver")
class TestSolver:
    def test_damage_in_a_cylinder(self) -> None:
        assert reported_life(CYLINDER) == about(1384)

    def test_a_solid_plate(self) -> None:
        plate = {
            "geometry": {"type": "double-edge-plate", "width": 8, "height": 8, "thickness": 0.8, "state": "3d"},
            "crack": {"initial": 1.5, "final": 1.6, "lengths": [1.5]},
            "regime": [{"max_stress": 190, "ratio": 0, "temperature": 535}],
            "model": {"tip": "published", "increments": 2},
        }
        assert reported_life(CYLINDER | plate) == about(679)

    def test_a_heated_cylinder(self) -> None:
        quench = {"type": "convection", "edges": "outer", "temperature": [535, 380, 380], "film_coefficient": 5000}
        regime = {"time": [0, 10, "10 min"], "load": [quench]}
        case = CYLINDER | {"crack": ONE_LENGTH, "regime": [regime], "model": {"method": "newman"}}
        assert striation.run(case).cycles == about(125)

    def test_a_cad_section_of_two_materials_beside_the_callers_gmsh(self) -> None:
        import gmsh

        gmsh.initialize(interruptible=False)
        try:
            gmsh.model.occ.addRectangle(0, 0, 0, 30, 150)
            gmsh.model.occ.addRectangle(30, 0, 0, 70, 150)
            gmsh.model.occ.synchronize()
            gmsh.write("part.step")
            part = {
                "geometry": {"type": "cad", "file": "part.step", "state": "plane-strain", "mouth": 0},
                "region": [{"at": [50, 50], "material": {"name": "25Kh1M1F"}}],
            }
            result = striation.run(CYLINDER | part | {"crack": ONE_LENGTH, "model": {"method": "newman"}})
        finally:
            gmsh.finalize()
        assert result.cycles == about(99.5)


def test_a_history_with_scatter() -> None:
    np.savetxt("history.txt", 60 + 40 * np.sin(np.arange(300) ** 2))
    case = example("bimetal-through") | {
        "crack": {"initial": 5, "final": 20},
        "material": {"name": "BS7910-mean"},
        "region": [],
        "regime": [{"history": {"file": "history.txt"}}],
        "model": {"method": "two-slope"},
        "scatter": {"initial": {"std": 0.5}, "samples": 100},
    }
    assert reported_life(case) == about(3.39e6)


def test_a_drawing() -> None:
    import ezdxf

    from striation.meshing.cad import read_cad

    drawing = ezdxf.new(units=5)
    plate = drawing.blocks.new("plate")
    plate.add_lwpolyline([(0, 0), (4, 0), (4, 3), (0, 3)], close=True)
    plate.add_circle((2, 1.5), 1)
    drawing.modelspace().add_blockref("plate", (0, 0), {"xscale": -1})
    drawing.saveas("part.dxf")
    lengths = [sum(side.length for side in loop) for loop in read_cad(Path("part.dxf")).contours]
    assert lengths == pytest.approx([140, 20 * np.pi])


def test_the_commands() -> None:
    assert "--no-report" in command("run", "--help") and "$defs" in json.loads(command("schema"))
    assert "cycles from 4 to 5 mm" in command("run", "tables.toml")
    point = ["--delta-k", "20", "--ratio", "0", "--rate", "1e-7"]
    assert "[material.generic]" in command("calibrate", "tables.toml", "--fit", "generic", *point, "--plot", "fit.svg")


def test_a_batch_of_workbooks_here_and_on_a_cluster() -> None:
    from distributed import LocalCluster

    sweep = {"regime.temperature": [400, 540]}
    rows = striation.batch("tables.toml", "here", sweep=sweep, jobs=1)
    assert rows[1].cycles == about(3827) and Path("here/lives.png").exists()
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0", "scheduler_port": 0}
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **options) as cluster:
        assert striation.batch("tables.toml", "there", sweep=sweep, scheduler=cluster.scheduler_address) == rows
