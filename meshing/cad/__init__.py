"""A flat section from a STEP or BREP file, as lines and arcs."""

from striation.meshing.cad.reading import read_cad
from striation.meshing.cad.refusals import CadError

__all__ = ["CadError", "read_cad"]
