"""CalculiX on one of our own `published` meshes, read back from a result folder."""

import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import meshio
import numpy as np
from numpy.typing import NDArray

from striation.benchmarks.bench import SkippedError
from striation.benchmarks.cases import Keys
from striation.benchmarks.timing import Cost, measure

Floats = NDArray[np.float64]
YOUNG_MODULUS, POISSON_RATIO, YIELD_STRESS, PLASTIC_MODULUS, EXPANSION = 176232.0, 0.3, 290.0, 3000.0, 1.3e-5
# CalculiX's plasticity is for finite strain. With all strains this many times smaller, it solves our problem.
STIFFER = 100


def bilinear_material() -> Keys:
    """Return the material of the CalculiX deck as case keys. Its lives are placeholders: only strains are compared."""
    stress = [YIELD_STRESS, YIELD_STRESS + PLASTIC_MODULUS]
    lives = {"fatigue_strength": 900, "strength_exponent": -0.1, "fatigue_ductility": 0.5, "ductility_exponent": -0.6}
    return {
        "young_modulus": YOUNG_MODULUS,
        "poisson_ratio": POISSON_RATIO,
        "expansion": EXPANSION,
        "cyclic_curve": {"strain": [stress[0] / YOUNG_MODULUS, stress[1] / YOUNG_MODULUS + 1], "stress": stress},
        "strain_life": lives,
    }


@dataclass(frozen=True)
class Step:
    """One load step. The deck has no contact, so the crack must stay open."""

    end_stress: float
    temperature: Callable[[Floats], Floats] | None = None
    """The temperature as a function of x."""


@dataclass(frozen=True)
class CalculixRun:
    unknowns: int
    """The number of unknowns in Striation's mesh."""
    cost: Cost
    attempts: int
    """The number of increments tried, including those that failed."""
    amplitudes: Floats
    """Amplitudes of strain intensity over the last two steps, in the first elements ahead of the tip."""


def require_calculix() -> None:
    if not shutil.which("ccx"):
        raise SkippedError("CalculiX is not installed (on Debian: apt-get install calculix-ccx)")


def run_calculix(
    fields_file: Path, steps: Sequence[Step], increments: int, cut_back: bool = False, watched: int = 1
) -> CalculixRun:
    """Run CalculiX on one thread. On fine meshes it diverges unless it may `cut_back` to smaller increments."""
    folder, mesh = fields_file.parent, meshio.read(fields_file)
    cells, ahead = mesh.cells[0].data, mesh.point_data["ahead_mm"]
    touches = np.isclose(mesh.points[cells], 0).any(axis=1)
    on_ligament = np.flatnonzero(touches[:, 1] & touches[:, 2])  # and, in a solid plate, on its mid-plane
    tip_cells = on_ligament[np.argsort(ahead[cells[on_ligament]].mean(axis=1), kind="stable")][:watched]
    cost = solve_deck(_deck(mesh, tip_cells, steps, increments, cut_back), folder)
    attempts = sum(line[:6].strip().isdigit() for line in (folder / "calculix.sta").read_text().splitlines())
    tables = [
        np.loadtxt(block.splitlines()[1:])
        for block in (folder / "calculix.dat").read_text().split("strains (elem")[-3:]
    ]
    strains = [[table[table[:, 0] == cell + 1, 2:8].mean(axis=0) for cell in tip_cells] for table in tables]
    changes = np.array([np.subtract(end, start) for start, end in pairwise(strains)])
    changes[..., :3] -= changes[..., :3].mean(axis=-1, keepdims=True)
    return CalculixRun(
        len(mesh.points) * mesh.cells[0].dim,
        cost,
        attempts,
        STIFFER * np.sqrt(2 / 3 * changes**2 @ [1, 1, 1, 2, 2, 2]).mean(axis=0) / 2,
    )


def solve_deck(lines: Sequence[str], folder: Path) -> Cost:
    (folder / "calculix.inp").write_text("\n".join(lines) + "\n")
    cost = measure(["ccx", "calculix"], folder, {"OMP_NUM_THREADS": "1"})
    if "Job finished" not in (log := (folder / "log.txt").read_text()) or "*ERROR" in log:
        raise RuntimeError(f"CalculiX failed:\n{log[-2000:]}")
    return cost


def material_cards(heated: bool) -> list[str]:
    return [
        f"*MATERIAL,NAME=STEEL\n*ELASTIC\n{STIFFER * YOUNG_MODULUS},{POISSON_RATIO}",
        f"*PLASTIC,HARDENING=KINEMATIC\n{YIELD_STRESS},0\n{YIELD_STRESS + PLASTIC_MODULUS},{1 / STIFFER}",
        *[f"*EXPANSION,ZERO=20\n{EXPANSION / STIFFER:.6e}"] * heated,
        "*SOLID SECTION,ELSET=BODY,MATERIAL=STEEL",
    ]


def _deck(
    mesh: meshio.Mesh, tip_cells: NDArray[np.int64], steps: Sequence[Step], increments: int, cut_back: bool
) -> list[str]:
    """Write the input deck of a cylinder, or of a 3D plate with two edge cracks."""
    (x, y, z), cells = mesh.points.T, mesh.cells[0].data
    solid, top = cells.shape[1] == 8, np.isclose(y, y.max())
    top_sides = np.argwhere(top[cells[:, :4]] & top[np.roll(cells[:, :4], -1, axis=1)])
    held = {2: np.isclose(y, 0), 1: np.isclose(x, x.max() * solid), 3: np.isclose(z, 0) & solid}
    lines = [
        "*NODE,NSET=EVERY",
        *(f"{node + 1},{x[node]:.10f},{y[node]:.10f},{z[node]:.10f}" for node in range(len(x))),
        f"*ELEMENT,TYPE={'C3D8' if solid else 'CAX4'},ELSET=BODY",
        *(",".join(map(str, [cell + 1, *nodes + 1])) for cell, nodes in enumerate(cells)),
        "*ELSET,ELSET=TIP",
        *map(str, tip_cells + 1),
        *material_cards(heated=bool(steps[0].temperature)),
        *(["*INITIAL CONDITIONS,TYPE=TEMPERATURE\nEVERY,20"] if steps[0].temperature else []),
        "*BOUNDARY",
        *(f"{node + 1},{axis}" for axis, nodes in held.items() for node in np.flatnonzero(nodes)),
    ]
    for step in steps:
        # Without NLGEOM, CalculiX 2.20 diverges on unloading unless it may shorten its increments, which is slower.
        control = (
            f"*STATIC\n{1 / increments},1,1e-5,{1 / increments}" if cut_back else f"*STATIC,DIRECT\n{1 / increments},1"
        )
        lines += [f"*STEP,NLGEOM,INC=1000\n{control}\n*DLOAD"]
        lines += [f"{cell + 1},P{side + (3 if solid else 1)},{-step.end_stress}" for cell, side in top_sides]
        if step.temperature:
            lines += ["*TEMPERATURE", *(f"{node + 1},{value:.6f}" for node, value in enumerate(step.temperature(x)))]
        lines += ["*EL PRINT,ELSET=TIP,FREQUENCY=1000\nE\n*END STEP"]
    return lines
