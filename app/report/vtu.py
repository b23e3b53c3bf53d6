"""Fields for ParaView."""

from pathlib import Path

import meshio
import numpy as np

from striation.materials.elasticity import Floats
from striation.solver.fields import Fields

_CELL_TYPES = {4: "quad", 9: "quad9"}


def write_vtu(fields: Fields, path: Path) -> None:
    point_data, cell_data = {}, {"strain_amplitude": [fields.strain_amplitude]}
    for instant, snapshot in [("max", fields.at_max), ("min", fields.at_min)]:
        point_data[f"displacement_mm_at_{instant}"] = _in_space(snapshot.displacement)
        point_data[f"in_contact_at_{instant}"] = snapshot.in_contact.astype(np.float64)
        cell_data[f"von_mises_mpa_at_{instant}"] = [snapshot.von_mises_stress]
        cell_data[f"yielding_share_at_{instant}"] = [snapshot.yielding_share]
    cells = [(_CELL_TYPES[fields.mesh.cells.shape[1]], fields.mesh.cells)]
    meshio.Mesh(_in_space(fields.mesh.points), cells, point_data, cell_data).write(path)


def _in_space(vectors: Floats) -> Floats:
    return np.pad(vectors, [(0, 0), (0, 3 - vectors.shape[1])])
