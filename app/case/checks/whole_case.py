"""Checks that span several tables of a case. All run before any solve."""

from striation.case.building.segment import shortest_meshed
from striation.case.case import Case
from striation.errors import InputError
from striation.materials.material import Material
from striation.materials.strain_life import LifeTable
from striation.meshing.converged import CLEARANCE, converged_unknowns, cramped_refinement
from striation.meshing.published import SLIT_WIDTH, published_unknowns
from striation.meshing.section import Section
from striation.solver.loads.kinds import Displacement, Rotation

MAX_SEGMENTS = 1_000_000  # times the number of regimes
HISTORY_WEIGHT = 50  # a history counts as up to this many regimes
MAX_UNKNOWNS = 300_000
MAX_SOLID_UNKNOWNS = 150_000
MAX_SPAN_OVER_SEGMENT = 1e7  # beyond it rounding spoils the mesh at the tip


def check_case(case: Case) -> None:
    origin = case.origin
    if case.front and not all(regime.nominal for regime in case.regimes):
        raise origin.error("regime", "this geometry has its own K; give max_stress and ratio in place of tables")
    if any(regime.has_loads for regime in case.regimes) and not (case.section or case.front):
        raise origin.error("geometry", "is missing; add it, or give every regime a strain_table or k_table")
    if case.model.anchor and case.model.steps_damage:
        _check_anchor(case)
    if case.model.steps_damage:
        _check_damage_data(case)
        _check_segments(case)
    else:
        _check_law(case)
    _check_depths(case)
    if case.model.pair_regimes and case.model.steps_damage:
        check_pairs(case)
    if case.section:
        _check_ligament(case, case.section)
    if case.section and case.meshed:
        _check_properties(case)
        _check_room(case, case.section)
        _check_unknowns(case, case.section)
    elif case.lengths:
        raise origin.error("crack.lengths", "is not used where nothing is meshed; remove it")
    elif not case.path.initial:
        raise origin.error("crack.initial", "is missing or zero, but initiation needs a meshed part; give a length")


def outside_lives(case: Case, material: Material, key: str, *temperatures: float) -> InputError | None:
    life = material.strain_life
    for temperature in temperatures:
        if isinstance(life, LifeTable) and not life.temperatures[0] <= temperature <= life.temperatures[-1]:
            return case.origin.error(
                key,
                f"{temperature:g} °C is outside the lives of {material.name}, which cover "
                f"{life.temperatures[0]:g} to {life.temperatures[-1]:g} °C; correct it, or add lives for it",
            )
    return None


def _check_damage_data(case: Case) -> None:
    origin, laws = case.origin, ", ".join(f'"{name}"' for name in case.laws)
    other = f"set model.method to a growth law ({laws or 'once the material has one'})"
    other_than_lives = "give crack.initial" if case.model.anchored else f"set model.anchor, or {other}"
    if case.front:
        raise origin.error("model.method", f"this geometry has no mesh to step damage on; {other}")
    for material in case.materials:
        needs_lives = not case.model.anchored or not case.path.initial
        if material.strain_life is None and material in case.layers.items and needs_lives:
            raise origin.error(_key_of(case, material), f"has no strain_life; add it, or {other_than_lives}")
        if case.meshed and material.cyclic_curve is None:
            raise origin.error(_key_of(case, material), f"has no cyclic_curve; add it, or {other}")
        if case.model.mean_stress == "morrow" and isinstance(material.strain_life, LifeTable):
            raise origin.error("model.mean_stress", '"morrow" needs Coffin-Manson-Basquin constants; use "swt"')
    if (case.model.closure or case.model.mean_stress != "none") and any(r.strain_table for r in case.regimes):
        raise origin.error("model", "mean_stress and closure need solved stresses; turn them off for a strain_table")
    if case.model.mean_stress != "none" and case.model.method == "neuber":
        raise origin.error("model.mean_stress", 'needs plastic stresses; use method = "damage"')
    for number, regime in enumerate(case.regimes, 1):
        if not (regime.has_loads or regime.strain_table):
            raise origin.error(f"regime[{number}]", f"has only a k_table; add a strain_table, or {other}")
        if not case.path.initial and not regime.has_loads:
            raise origin.error(f"regime[{number}]", "initiation needs loads, not tables; give them, or crack.initial")
        for material in () if regime.schedule and regime.schedule.heated else case.layers.items:
            if error := outside_lives(case, material, f"regime[{number}].temperature", regime.temperature):
                raise error


def _check_anchor(case: Case) -> None:
    origin, anchor = case.origin, case.model.anchor or ""
    for material in case.layers.items:
        if anchor not in material.growth_laws:
            known = " or ".join(f'"{name}"' for name in dict.fromkeys([*material.growth_laws, "generic"]))
            raise origin.error(
                "model.anchor",
                f'{material.name} has no constants for "{anchor}"; add [material.{anchor.replace("-", "_")}], or use '
                f"{known}. `striation calibrate --fit generic` scales the generic curve through a measured rate",
            )
    if not (case.front or case.has_solved_tips):
        raise origin.error(
            "model.anchor",
            'needs method = "damage" with tip = "converged", on a meshed part with loads in every regime; '
            f'remove it, or set method = "{anchor}"',
        )
    if not case.front and anchor not in case.laws:
        raise origin.error("regime", f'"{anchor}" needs the nominal stress; give every regime max_stress alone')


def _check_law(case: Case) -> None:
    origin, method = case.origin, case.model.method
    if not case.path.initial:
        raise origin.error("crack.initial", f'is missing or zero, but "{method}" grows only a crack that is there')
    for material in case.layers.items:
        if method not in material.growth_laws:
            table = f"[material.{method.replace('-', '_')}]"
            raise origin.error("model.method", f'{material.name} has no constants for "{method}"; add {table}')
    for number, regime in enumerate(case.regimes, 1):
        if not (regime.has_loads or regime.k_table):
            raise origin.error(f"regime[{number}]", f'"{method}" needs K; give a load or a k_table')
    if method not in case.laws:
        raise origin.error("regime", f'"{method}" needs the nominal stress; give every regime max_stress alone')


def check_pairs(case: Case) -> None:
    """A pair is solved as one cycle, so its two regimes need loads, and the same supports."""
    if not all(regime.has_loads for regime in case.regimes):
        raise case.origin.error(
            "model.pair_regimes", "cannot join strain tables; give every regime loads, or remove it"
        )
    loads = [regime.schedule.loads if regime.schedule else () for regime in case.regimes]
    if len({frozenset(load for load, _ in own if isinstance(load, Displacement)) for own in loads}) > 1:
        raise case.origin.error(
            "model.pair_regimes", "needs displacements on the same edges in every regime; give them so, or remove it"
        )


def _check_depths(case: Case) -> None:
    solid, thickness = case.tip_state == "3d", case.section.thickness if case.section else None
    if solid and not thickness:
        raise case.origin.error("geometry.thickness", 'is missing; add it for state = "3d"')
    if case.model.depths and not (solid and case.model.steps_damage and case.meshed):
        raise case.origin.error("model.depths", 'belongs to the damage method with state = "3d"; remove it')
    if max(case.model.depths or [0]) > (thickness or 0) / 2:
        raise case.origin.error("model.depths", "count from the free surface, and can be up to half the thickness")


def _key_of(case: Case, material: Material) -> str:
    number = case.materials.index(material)
    return f"region[{number}].material" if number else "material"


def _check_properties(case: Case) -> None:
    for regime in case.regimes:
        for material in case.materials if case.strains_when_even(regime) else ():
            if material.expansion is None:
                raise case.origin.error(
                    _key_of(case, material), "model.stress_free_temperature needs its expansion; add that"
                )
        if schedule := regime.schedule:
            transient = bool(schedule.heat) and schedule.timed
            needs = {
                "expansion": schedule.heated,
                "conductivity": bool(schedule.heat),
                "specific_heat": transient,
                "density": transient or any(isinstance(load, Rotation) for load, _ in schedule.loads),
            }
            for material in case.materials:
                if missing := [key for key, needed in needs.items() if needed and getattr(material, key) is None]:
                    problem = f'regime "{regime.name}" needs its {", ".join(missing)}; add that'
                    raise case.origin.error(_key_of(case, material), problem)


def _named_lengths(case: Case) -> list[tuple[str, float]]:
    listed = [("crack.lengths", length) for length in case.lengths or ()]
    named = [("crack.initial", case.path.initial), ("crack.final", case.path.final), *listed]
    return [(key, length) for key, length in named if length]


def _check_segments(case: Case) -> None:
    kinds = sum(min(len(r.nominal.counts), HISTORY_WEIGHT) if r.nominal else 1 for r in case.regimes)
    count, allowed = case.path.segment_count, MAX_SEGMENTS // (1 if case.model.anchored else kinds)
    if count > allowed:
        raise case.origin.error(
            "model.segment",
            f"cuts the path into {count} segments, over the limit of {allowed} for these regimes; "
            "use a longer segment or a shorter path",
        )
    if count == 0:
        raise case.origin.error("model.segment", "is far longer than the crack's whole path; check its unit")


def _check_ligament(case: Case, section: Section) -> None:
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


def _check_room(case: Case, section: Section) -> None:
    if not case.model.steps_damage:
        return
    published = case.model.tip == "published"
    if published and not (section.is_rectangle and case.path.initial):
        raise case.origin.error(
            "model.tip", 'the published mesh needs a cracked rectangle of one material; use "converged"'
        )
    least = CLEARANCE * (SLIT_WIDTH if published else case.path.segment)
    cure = 'use tip = "converged" with a shorter segment' if published else "use a shorter model.segment"
    for key, length in _named_lengths(case):
        if case.model.anchored and key == "crack.initial":  # a smaller flaw is not meshed
            length = max(length, shortest_meshed(case.model, case.path))
        nearest = section.room(length, interfaces=False)
        for what, room in [
            ("the crack", length),
            ("the ligament", section.span - length),
            ("the tip's nearest side", nearest),
        ]:
            if room < least * (1 - 1e-9):
                raise case.origin.error(
                    key, f"{what} is {room:g} mm, but the tip's mesh needs {least:g} mm; change it, or {cure}"
                )


def _check_unknowns(case: Case, section: Section) -> None:
    if max(section.span, section.half_height) > MAX_SPAN_OVER_SEGMENT * case.path.segment:
        raise case.origin.error(
            "model.segment", f"is under {1 / MAX_SPAN_OVER_SEGMENT:g} of the part; use a longer one"
        )
    fine = tuple(name for regime in case.regimes if regime.schedule for name in regime.schedule.fine_edges(section))
    unknowns = converged_unknowns(section, case.path.segment, 1, fine)  # K and the limit load always use this mesh
    if case.model.tip == "published" and case.model.steps_damage:
        unknowns = max(unknowns, published_unknowns(section, case.path.initial, case.model.refinement))
    else:
        ends = [case.path.initial or CLEARANCE * case.path.segment, *(length for _, length in _named_lengths(case))]
        if case.model.anchored:
            ends = [max(end, shortest_meshed(case.model, case.path)) for end in ends]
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
