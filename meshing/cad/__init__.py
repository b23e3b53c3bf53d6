"""A section from a STEP, BREP or DXF file, as lines and arcs."""

from striation.meshing.cad.reading import CadSection, read_cad
from striation.meshing.cad.refusals import CadError

__all__ = ["CadError", "CadSection", "read_cad"]
