"""Whether the crack fits its part, and the work fits the limits."""

from striation.case.case import Case, FlawCase, MeshedCase, SectionCase
from striation.meshing.converged import CLEARANCE, converged_unknowns, cramped_refinement
from striation.meshing.published import SLIT_WIDTH, published_unknowns

MAX_SEGMENTS = 1_000_000  # times the number of regimes
HISTORY_WEIGHT = 50  # a history counts as up to this many regimes
MAX_UNKNOWNS = 300_000
MAX_SOLID_UNKNOWNS = 150_000
MAX_SPAN_OVER_SEGMENT = 1e7  # beyond it rounding spoils the mesh at the tip


def check_segments(case: Case) -> None:
    kinds = sum(min(len(r.kind_shares()), HISTORY_WEIGHT) for r in case.regimes)
    count, allowed = case.path.segment_count, MAX_SEGMENTS // (1 if case.model.anchored else kinds)
    if count > allowed:
        raise case.origin.error(
            "model.segment",
            f"cuts the path into {count} segments, over the limit of {allowed} for these regimes; "
            "use a longer segment or a shorter path",
        )
    if count == 0:
        raise case.origin.error("model.segment", "is far longer than the crack's whole path; check its unit")


def check_depths(case: Case, thickness: float | None) -> None:
    """Check the thickness of a solid plate, and the depths at which it is to be read."""
    solid = case.tip_state == "3d"
    if solid and not thickness:
        raise case.origin.error("geometry.thickness", 'is missing; add it for state = "3d"')
    if case.model.depths and not case.depths:
        raise case.origin.error("model.depths", 'belongs to the damage method with state = "3d"; remove it')
    if max(case.model.depths or [0]) > (thickness or 0) / 2:
        raise case.origin.error("model.depths", "count from the free surface, and can be up to half the thickness")


def check_ligament(case: SectionCase) -> None:
    section = case.section
    if section.mouth_length and case.path.initial < 0.2 * section.span:
        raise case.origin.error(
            "crack.initial", f"must be at least 0.2 of this specimen's width, {0.2 * section.span:g} mm"
        )
    for key, length in _named_lengths(case):
        if length >= section.span:
            raise case.origin.error(
                key,
                f"a crack of {length:g} mm leaves no ligament: it can grow to under {section.span:g} mm "
                "in this geometry; shorten it, or check the size of the part",
            )


def check_room(case: MeshedCase) -> None:
    """Check that the mesh around the tip fits between the tip and every side, at every length that is named."""
    if not case.model.steps_damage:
        return
    section, published = case.section, case.model.tip == "published"
    if published and not (section.is_rectangle and case.path.initial):
        raise case.origin.error(
            "model.tip", 'the published mesh needs a cracked rectangle of one material; use "converged"'
        )
    least = CLEARANCE * (SLIT_WIDTH if published else case.path.segment)
    cure = 'use tip = "converged" with a shorter segment' if published else "use a shorter model.segment"
    for key, length in _named_lengths(case):
        if case.model.anchored and key == "crack.initial":  # a smaller flaw is not meshed
            length = max(length, case.first_meshed)
        nearest = section.tip_clearance(length, interfaces=False)
        for what, room in [
            ("the crack", length),
            ("the ligament", section.span - length),
            ("the tip's nearest side", nearest),
        ]:
            if room < least * (1 - 1e-9):
                raise case.origin.error(
                    key, f"{what} is {room:g} mm, but the tip's mesh needs {least:g} mm; change it, or {cure}"
                )


def check_unknowns(case: MeshedCase, meshes_crack: bool) -> None:
    """Refuse a mesh that would be too large to solve."""
    section = case.section
    if max(section.span, section.half_height) > MAX_SPAN_OVER_SEGMENT * case.path.segment:
        raise case.origin.error(
            "model.segment", f"is under {1 / MAX_SPAN_OVER_SEGMENT:g} of the part; use a longer one"
        )
    fine = tuple(name for regime in case.regimes for name in regime.fine_edges(section))
    unknowns = converged_unknowns(section, case.path.segment, 1, fine)  # K and the limit load always use this mesh
    if case.model.tip == "published" and case.model.steps_damage:
        unknowns = max(unknowns, published_unknowns(section, case.path.initial, case.model.refinement))
    else:
        ends = [case.path.initial or CLEARANCE * case.path.segment, *(length for _, length in _named_lengths(case))]
        ends = ends if meshes_crack else [0.0]
        if case.model.anchored:
            ends = [max(end, case.first_meshed) for end in ends]
        cramped = max(cramped_refinement(section, end, case.path.segment) for end in ends)
        unknowns *= (case.model.refinement * (cramped if case.model.steps_damage else 1)) ** 2
    limit = MAX_UNKNOWNS
    if (planes := case.layer_planes) is not None:
        if case.model.tip == "published":
            unknowns = published_unknowns(section, case.path.initial, case.model.refinement) * 3 // 2 * len(planes)
        else:
            unknowns = unknowns * 3 // 2 * (2 * len(planes) - 1)
        limit = MAX_SOLID_UNKNOWNS
    if unknowns > limit:
        raise case.origin.error(
            "model.refinement" if case.model.refinement > 1 else "geometry",
            f"the mesh would have about {unknowns} unknowns, over the limit of {limit}; "
            "lower the refinement, or model a less slender part",
        )


def _named_lengths(case: Case) -> list[tuple[str, float]]:
    listed = [("crack.lengths", length) for length in case.lengths or ()]
    named = [("crack.initial", case.path.initial), ("crack.final", case.path.final), *listed]
    return [(key, length) for key, length in named if length]


def check_flaw(case: FlawCase, length: float, half_length: float, key: str | None = None) -> None:
    """Check that a flaw of these sizes fits its wall. `key` is the one to blame, if they are not the crack's own."""
    origin, wall = case.origin, case.wall
    if length >= (room := min(wall.gauge if case.centre is None else wall.thickness, case.front.longest_found)):
        what = "the wall" if case.centre is None else "the distance from its centre to the nearest face"
        raise origin.error(
            key or "crack.initial", f"the flaw does not fit: {length:g} mm is not under {what}, {room:g} mm"
        )
    if half_length > wall.width / (1 if wall.corner else 2):
        raise origin.error(
            key or "crack.half_length",
            f"the flaw does not fit: the part is {wall.width:.4g} mm long where narrowest on its way. Shorten it "
            "or crack.final, or remove crack.shape and half_length for a crack that runs the whole way",
        )


def check_flaw_path(case: FlawCase) -> None:
    if case.path.final > (deepest := case.wall.gauge if case.centre is None else case.wall.thickness):
        raise case.origin.error("crack.final", f"is past the wall; it can be up to {deepest:g} mm")
    check_unknowns(case, meshes_crack=False)
