"""Opening a DXF file, in whichever encoding."""

import codecs
import io
import re
from itertools import pairwise

from ezdxf.document import Drawing
from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader
from ezdxf.lldxf.types import DXFTag
from ezdxf.tools.codepage import toencoding

from striation.meshing.cad.refusals import CadError


def open_drawing(content: bytes) -> tuple[Drawing, int]:
    """Return the drawing and its $INSUNITS, or 0 if it has none.

    The unit is taken from the tags, since ezdxf assumes metres for a file with no header.
    """
    try:
        if content.startswith(b"AutoCAD Binary DXF"):
            tags = list(binary_tags_loader(content))
        else:
            tags = list(ascii_tags_loader(io.StringIO(_decoded(content).strip() + "\n", newline=None)))
        tags = [DXFTag(tag.code, tag.value.strip()) if isinstance(tag.value, str) else tag for tag in tags]
        units = (int(tag.value) for name, tag in pairwise(tags) if name.code == 9 and name.value == "$INSUNITS")
        return Drawing.load(iter(tags)), next(units, 0)
    except Exception as error:  # ezdxf raises many kinds on a damaged file
        reason = " ".join(str(error).encode("ascii", "replace").decode().split())[:100].rstrip(".")
        raise CadError(f"is a damaged DXF file ({reason or 'it ends early'}); export it again") from None


def _decoded(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        page = re.search(rb"\$DWGCODEPAGE\s+3\s+(\w+)", content)
        return content.decode(toencoding(page[1].decode() if page else ""), errors="replace")
