"""Fields as VTU files, for ParaView and for loading a result back."""

from pathlib import Path

import meshio
import numpy as np

from striation.materials.elasticity import Floats
from striation.solver.cracks.fields import Fields, Snapshot

_CELL_TYPES = {4: "quad", 9: "quad9", 8: "hexahedron", 27: "hexahedron27"}
_NAMES = {
    "displacement": "displacement_mm",
    "opening": "opening_mm",
    "in_contact": "in_contact",
    "von_mises_stress": "von_mises_mpa",
    "plastic_strain": "plastic_strain",
}


def write_vtu(fields: Fields, path: Path) -> None:
    data = {
        "strain_amplitude": fields.strain_amplitude,
        "ahead_mm": fields.from_tip[:, 0],
        "above_mm": fields.from_tip[:, 1],
    }
    for instant, snapshot in [("max", fields.at_max), ("min", fields.at_min)]:
        for attribute, name in _NAMES.items():
            values = getattr(snapshot, attribute).astype(np.float32)
            data[f"{name}_at_{instant}"] = _in_space(values) if values.ndim == 2 else values
    meshio.Mesh(_in_space(fields.points), [(_CELL_TYPES[fields.cells.shape[1]], fields.cells)], data).write(path)


def read_vtu(path: Path, crack_length: float) -> Fields:
    mesh = meshio.vtu.read(path)  # meshio.read would exit the interpreter on a bad file
    data, dimension = mesh.point_data, mesh.cells[0].dim

    def snapshot(instant: str) -> Snapshot:
        data.setdefault(f"opening_mm_at_{instant}", data[f"displacement_mm_at_{instant}"][:, 1])
        displacement, opening, in_contact, *rest = (data[f"{name}_at_{instant}"] for name in _NAMES.values())
        return Snapshot(displacement[:, :dimension], opening, in_contact > 0, *rest)

    points, cells = mesh.points[:, :dimension], mesh.cells[0].data
    from_tip = np.column_stack([data["ahead_mm"], data.get("above_mm", points[:, 1])])  # older files lack it
    return Fields(crack_length, points, cells, from_tip, snapshot("max"), snapshot("min"), data["strain_amplitude"])


def _in_space(vectors: Floats) -> Floats:
    return np.pad(vectors, [(0, 0), (0, 3 - vectors.shape[1])])
