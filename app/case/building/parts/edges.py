"""Looking up and checking the edges that a case names."""

from collections.abc import Sequence

from striation.case.keys.table import Origin, suggestion
from striation.meshing.sections.outline import Side
from striation.meshing.sections.section import Edge, Section
from striation.meshing.sections.whole_section import WholeSection


def sides_named(section: Section, names: Sequence[str], origin: Origin, key: str) -> list[Side]:
    """Return the sides that have these edge names, and refuse a name that the part lacks."""
    known = sorted({side.name for side in section.sides} - {"", Edge.LIGAMENT})
    for name in names:
        if name not in known:
            raise origin.error(key, f'the part has no edge "{name}"; {suggestion(name, known)}')
    return [side for side in section.sides if side.name in names]


def free_edges(names: Sequence[str] | None, section: Section, origin: Origin, crack: bool = False) -> tuple[str, ...]:
    """Check that the named edges exist and are not symmetry planes or sliding supports, and return them sorted."""
    sides_named(section, [name for name in names or [] if not (crack and name == Edge.CRACK)], origin, "edges")
    for name in set(names or []) & set(section.mirrors):
        raise origin.error(
            "edges", f'"{name}" is an axis, a plane of symmetry or sliding, and takes no load; remove it'
        )
    return tuple(sorted(set(map(str, names or []))))


def loaded_edges(names: Sequence[str] | None, section: Section, origin: Origin, crack: bool = False) -> tuple[str, ...]:
    """Return the edges that a mechanical load acts on, by default the part's ends. Fixed edges are refused."""
    edges = free_edges(names or section.ends or [Edge.TOP], section, origin, crack)
    for name in set(edges) & set(section.fixed if isinstance(section, WholeSection) else ()):
        raise origin.error("edges", f'"{name}" is fixed, and takes no load; remove it')
    return (Edge.ENDS,) if set(edges) == set(section.ends) else edges
