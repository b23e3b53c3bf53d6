"""The mesh for heat conduction. No heat crosses the crack plane, so one uncracked mesh serves every length."""

from striation.meshing.backend import gmsh_model, read_mesh
from striation.meshing.converged import PAVING_OPTIONS
from striation.meshing.mesh import Mesh
from striation.meshing.paving import draw
from striation.meshing.sections.section import Section
from striation.meshing.sizes import Sizes, is_searching, largest_size, set_sizes

_OPTIONS = {**PAVING_OPTIONS, "Mesh.RecombineAll": 0, "Mesh.ElementOrder": 1}


def triangle_mesh(section: Section, heated_edges: tuple[str, ...], refinement: int = 1) -> Mesh:
    largest = largest_size(section) / 2
    sizes = Sizes(largest / (1 if is_searching(section) else 30), largest, heated_edges, largest / 12, 0.7 / refinement)
    with gmsh_model(_OPTIONS) as gmsh:
        draw(gmsh, section, section.mouth_length, 0.0, refinement, sizes)
        set_sizes(gmsh, section, section.mouth_length, sizes)
        gmsh.model.mesh.generate(2)
        return read_mesh(gmsh, section, section.mouth_length, 0.0)
