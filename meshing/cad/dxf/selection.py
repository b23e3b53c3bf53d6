"""Which entities of a drawing belong to the outline, with blocks put in their places."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.math import Matrix44

from striation.meshing.cad.refusals import CadError

_ANNOTATIONS = {
    "ACAD_TABLE", "ARC_DIMENSION", "ATTDEF", "ATTRIB", "DIMENSION", "HATCH", "IMAGE", "LARGE_RADIAL_DIMENSION",
    "LEADER", "LIGHT", "MLEADER", "MTEXT", "MULTILEADER", "OLE2FRAME", "PDFUNDERLAY", "POINT", "RAY", "SHAPE", "SOLID",
    "TEXT", "TOLERANCE", "VIEWPORT", "WIPEOUT", "XLINE",
}  # fmt: skip
_CHAIN_LINE = re.compile(r"CENT(ER|RE)|DASH_?DOT|PHANTOM|DIVIDE|CONSTRUCTION|ISO(0[4-689]|1[0-5])W", re.IGNORECASE)
_DASHED_LINE = re.compile(r"HIDDEN|DASH|DOT|ISO0[237]W", re.IGNORECASE)


@dataclass(frozen=True)
class Placed:
    entity: Any
    to_millimetres: Matrix44
    """The transform from the coordinates of the entity's block."""
    layer: str
    is_dashed: bool


def outline_entities(drawing: Any, millimetres_per_unit: float) -> Iterator[Placed]:
    return _walk(drawing, drawing.modelspace(), Matrix44.scale(millimetres_per_unit), "0", "CONTINUOUS", ())


def _walk(
    drawing: Any, entities: Iterable[Any], matrix: Matrix44, outer_layer: str, outer_type: str, blocks: tuple[str, ...]
) -> Iterator[Placed]:
    """Yield the visible entities, expanding blocks. As in CAD programs, layer 0 takes the layer of its insert."""
    for entity in entities:
        if entity.dxftype() in _ANNOTATIONS:
            continue
        if not entity.dxf.is_supported("layer"):
            raise CadError(f"holds a {entity.dxftype()}, which is not read; explode it to lines and arcs, or delete it")
        name = entity.dxf.layer
        name = outer_layer if name == "0" else name
        layer = drawing.layers.get(name) if name in drawing.layers else drawing.layers.new(name)
        if entity.dxf.invisible or layer.is_frozen():
            continue
        line_type = entity.dxf.linetype.upper()
        line_type = {"BYLAYER": layer.dxf.linetype, "BYBLOCK": outer_type}.get(line_type, line_type)
        if entity.dxftype() == "INSERT":
            block = _block_of(entity, blocks)
            for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from _walk(drawing, block, insert.matrix44() * matrix, name, line_type, (*blocks, block.name))
        elif not layer.is_off():
            dashes = _dash_lengths(drawing, line_type)
            if len(dashes) < 2 and not _CHAIN_LINE.search(line_type):
                is_dashed = bool(dashes or _DASHED_LINE.search(line_type))
                yield Placed(entity, matrix, decode_dxf_unicode(layer.dxf.name), is_dashed)


def _block_of(insert: Any, outer_blocks: tuple[str, ...]) -> Any:
    name = insert.dxf.get("name", "")
    block = insert.doc.blocks.get(name)
    if block is None or not len(block) or block.block.is_xref or block.block.is_xref_overlay:
        raise CadError(f'inserts the block "{name}", which is empty or not in the file; bind it, or delete it')
    if block.name in outer_blocks:
        raise CadError(f'the block "{name}" inserts itself; explode it')
    if insert.has_extension_dict and "ACAD_FILTER" in insert.get_extension_dict():
        raise CadError(f'the block "{name}" is clipped; explode it, and trim its curves')
    return block


def _dash_lengths(drawing: Any, line_type: str) -> set[float]:
    """Return a line type's dash lengths: none if it is continuous, and several for a centre line of any name."""
    if line_type not in drawing.linetypes:
        return set()
    pattern = [tag.value for tag in drawing.linetypes.get(line_type).pattern_tags.tags if tag.code == 49]
    return {length for length in pattern if length >= 0} if min(pattern, default=0) < 0 else set()
