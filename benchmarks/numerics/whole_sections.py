"""Whole sections against their halves, and an unsymmetric one against CalculiX."""

import cmath
import tempfile
from collections.abc import Iterator
from pathlib import Path

import meshio
import numpy as np

import striation
from striation.benchmarks.bench import Bench
from striation.benchmarks.calculix import (
    STIFFER,
    Floats,
    bilinear_material,
    material_cards,
    require_calculix,
    solve_deck,
)
from striation.benchmarks.cases import CYLINDER, PLATE, Keys, rotor_steel_case
from striation.benchmarks.rows import Row
from striation.benchmarks.timing import measure_run

PEAK, VALLEY = 150.0, 30.0
SHAFT = [[5, -60], [30, -60], [30, 0], [24, 0], {"to": [20, 4], "radius": 4, "turn": "right"}, [20, 60], [5, 60]]


def whole_sections(bench: Bench) -> Iterator[Row]:
    turned = [complex(*corner) * cmath.rect(1, 0.65) for corner in ((100, -120), (100, 120), (0, 120), (0, -120))]
    names, whole = ("bottom", "right", "top", "left"), {"type": "outline", "symmetric": False}
    plate = [{"to": [corner.real, corner.imag], "name": name} for corner, name in zip(turned, names, strict=True)]
    parts: dict[str, tuple[Keys, Keys]] = {
        "turned plate": (PLATE, whole | {"state": "plane-strain", "points": plate, "mouth": [0, 0]}),
        "cylinder": (
            CYLINDER,
            whole | {"state": "axisymmetric", "points": [[0, 0], [100, 0], [100, 240], [0, 240]], "mouth": [100, 120]},
        ),
    }
    with tempfile.TemporaryDirectory() as scratch:
        for name, geometries in parts.items():
            half, full = (measure_run(rotor_steel_case(geometry), Path(scratch)) for geometry in geometries)
            yield Row(f"Whole {name}: time over its half's", full.seconds / half.seconds, 3, "target", limit="at most")
            yield Row(f"Whole {name}: memory (MB)", full.megabytes, 1000, "target", limit="at most")
        yield from _against_calculix(bench, Path(scratch))


def _against_calculix(bench: Bench, folder: Path) -> Iterator[Row]:
    """A crack from the fillet of a hollow shouldered shaft, at 45° to its axis, which yields and stays open."""
    require_calculix()
    mouth = [24 - 8**0.5, 4 - 8**0.5]
    case = {
        "geometry": {
            "type": "outline",
            "symmetric": False,
            "state": "axisymmetric",
            "points": SHAFT,
            "mouth": mouth,
            "sliding": "bottom",
        },
        "crack": {"initial": 4, "final": 4.1, "lengths": [4]},
        "material": bilinear_material(),
        "regime": [{"max_stress": PEAK, "ratio": VALLEY / PEAK}],
    }
    striation.run(case, out=folder / "shaft", report=False, cache=False, progress=bench.progress)
    mesh = meshio.read(next((folder / "shaft").glob("fields-*.vtu")))
    ahead, above = mesh.point_data["ahead_mm"], mesh.point_data["above_mm"]
    faces = [np.flatnonzero(np.isclose(above, side * 0.05) & (ahead < -0.049)) for side in (1, -1)]
    upper, lower = (face[np.argsort(ahead[face])][[0, -1]] for face in faces)
    ours = (mesh.point_data["displacement_mm_at_max"] - mesh.point_data["displacement_mm_at_min"])[:, :2]
    theirs = _displacement_range(mesh, folder)
    for place, top, bottom in zip(("mouth", "tip"), upper, lower, strict=True):
        for what, axis in (("opening", [1, -1]), ("slip", [1, 1])):
            ranges = (1000 * abs((moved[top] - moved[bottom]) @ axis) / 2**0.5 for moved in (ours, theirs))
            yield Row(
                f"Slanted crack in a shaft: range of {what} at the {place} (µm)",
                next(ranges),
                next(ranges),
                "CalculiX",
                0.03,
            )


def _displacement_range(mesh: meshio.Mesh, folder: Path) -> Floats:
    """Return CalculiX's displacement range on Striation's cells, without their centre nodes."""
    (x, y, _), cells = mesh.points.T, mesh.cells[0].data[:, :8]
    nodes, top = np.unique(cells), np.isclose(y, y.max())
    lines = [
        "*NODE,NSET=EVERY",
        *(f"{node + 1},{x[node]:.10f},{y[node]:.10f},0" for node in nodes),
        "*ELEMENT,TYPE=CAX8R,ELSET=BODY",
        *(",".join(map(str, [cell + 1, *cell_nodes + 1])) for cell, cell_nodes in enumerate(cells)),
        *material_cards(heated=False),
        "*BOUNDARY",
        *(f"{node + 1},2" for node in nodes[np.isclose(y[nodes], y.min())]),
    ]
    for stress in (PEAK, VALLEY, PEAK, VALLEY):
        lines += ["*STEP,NLGEOM,INC=1000\n*STATIC\n0.125,1,1e-5,0.125\n*DLOAD"]
        sides = np.argwhere(top[cells[:, :4]] & top[np.roll(cells[:, :4], -1, axis=1)])
        lines += [
            *(f"{cell + 1},P{side + 1},{-stress}" for cell, side in sides),
            "*NODE PRINT,NSET=EVERY,FREQUENCY=1000\nU\n*END STEP",
        ]
    solve_deck(lines, folder)
    peak, valley = (
        np.loadtxt(block.splitlines()[1:])
        for block in (folder / "calculix.dat").read_text().split("displacements (")[-2:]
    )
    moved = np.zeros((len(x), 2))
    moved[peak[:, 0].astype(int) - 1] = STIFFER * (peak - valley)[:, 1:3]
    return moved
