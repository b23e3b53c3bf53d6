"""CalculiX on one of our own meshes, read back from a result folder."""

import os
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import meshio
import numpy as np
from numpy.typing import NDArray

from striation.benchmarks.cases import Keys

YOUNG_MODULUS, POISSON_RATIO, YIELD_STRESS, PLASTIC_MODULUS = 176232.0, 0.3, 290.0, 3000.0
INCREMENTS = 4


def bilinear_material() -> Keys:
    """The same hardening as the deck's. The lives are placeholders: only strains are compared."""
    stress = [YIELD_STRESS, YIELD_STRESS + PLASTIC_MODULUS]
    return {
        "young_modulus": YOUNG_MODULUS,
        "poisson_ratio": POISSON_RATIO,
        "cyclic_curve": {"strain": [stress[0] / YOUNG_MODULUS, stress[1] / YOUNG_MODULUS + 1], "stress": stress},
        "strain_life": {
            "fatigue_strength": 900,
            "strength_exponent": -0.1,
            "fatigue_ductility": 0.5,
            "ductility_exponent": -0.6,
        },
    }


@dataclass(frozen=True)
class CalculixRun:
    seconds: float
    tip_strains: NDArray[np.float64]
    """(step, component xx yy zz xy xz yz), averaged over the element at the tip."""

    @property
    def tip_amplitude(self) -> float:
        """Of strain intensity, as the mean over the last two half-cycles."""
        changes = np.array([end - start for start, end in pairwise(self.tip_strains[-3:])])
        changes[:, :3] -= changes[:, :3].mean(axis=1, keepdims=True)
        return float(np.mean(np.sqrt(2 / 3 * changes**2 @ [1, 1, 1, 2, 2, 2])) / 2)


def run_cylinder(fields_file: Path, end_stresses: Sequence[float], threads: int) -> CalculixRun:
    """One step to each end stress, without contact, on a `published` cylinder mesh."""
    job = fields_file.parent / "calculix"
    job.with_suffix(".inp").write_text("\n".join(_deck(meshio.read(fields_file), end_stresses)) + "\n")
    start = time.perf_counter()
    environment = {**os.environ, "OMP_NUM_THREADS": str(threads)}
    log = subprocess.run(["ccx", job.name], cwd=job.parent, env=environment, capture_output=True, text=True).stdout
    seconds = time.perf_counter() - start
    if "Job finished" not in log or "*ERROR" in log:
        raise RuntimeError(f"CalculiX failed:\n{log[-2000:]}")
    blocks = job.with_suffix(".dat").read_text().split("strains (elem")[1:]
    strains = [np.loadtxt(block.splitlines()[1:], usecols=range(2, 8)).mean(axis=0) for block in blocks]
    return CalculixRun(seconds, np.array(strains))


def _deck(mesh: meshio.Mesh, end_stresses: Sequence[float]) -> list[str]:
    (x, y, _), cells = mesh.points.T, mesh.cells[0].data
    ligament, axis, top = np.isclose(y, 0), np.isclose(x, 0), np.isclose(y, y.max())
    tip_cell = np.argmax(np.where(ligament[cells].any(axis=1), x[cells].mean(axis=1), 0))
    top_sides = np.argwhere(top[cells] & top[np.roll(cells, -1, axis=1)])
    lines = [
        "*NODE",
        *(f"{node + 1},{x[node]:.10f},{y[node]:.10f}" for node in range(len(x))),
        "*ELEMENT,TYPE=CAX4,ELSET=BODY",
        *(",".join(map(str, [cell + 1, *nodes + 1])) for cell, nodes in enumerate(cells)),
        f"*ELSET,ELSET=TIP\n{tip_cell + 1}",
        f"*MATERIAL,NAME=STEEL\n*ELASTIC\n{YOUNG_MODULUS},{POISSON_RATIO}",
        f"*PLASTIC,HARDENING=KINEMATIC\n{YIELD_STRESS},0\n{YIELD_STRESS + PLASTIC_MODULUS},1",
        "*SOLID SECTION,ELSET=BODY,MATERIAL=STEEL",
        "*BOUNDARY",
        *(f"{node + 1},2" for node in np.flatnonzero(ligament)),
        *(f"{node + 1},1" for node in np.flatnonzero(axis)),
    ]
    for stress in end_stresses:
        # Without NLGEOM, CalculiX 2.20 diverges on unloading unless it may double the increments, which is slower.
        lines += [f"*STEP,NLGEOM\n*STATIC,DIRECT\n{1 / INCREMENTS},1\n*DLOAD"]
        lines += [f"{cell + 1},P{side + 1},{-stress}" for cell, side in top_sides]
        lines += [f"*EL PRINT,ELSET=TIP,FREQUENCY={INCREMENTS}\nE\n*END STEP"]
    return lines
