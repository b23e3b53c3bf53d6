"""Checks that span several tables of a case. All run before any solve."""

from striation.case.case import Case
from striation.case.keys import Origin
from striation.materials.life import LifeTable
from striation.meshing.converged import CLEARANCE, converged_unknowns
from striation.meshing.published import SLIT_WIDTH, published_unknowns
from striation.meshing.section import Section

MAX_SEGMENTS = 1_000_000  # times the number of regimes
MAX_UNKNOWNS = 300_000
MAX_SPAN_OVER_SEGMENT = 1e7  # beyond it rounding spoils the mesh at the tip


def check_case(case: Case, origin: Origin) -> None:
    if case.front and not all(regime.load for regime in case.regimes):
        raise origin.error("regime", "this geometry has its own K; give max_stress and ratio in place of tables")
    if len(case.layers.items) > 1 and not case.front:
        raise origin.error("region", "needs an infinite-sheet, surface-crack-plate or embedded-crack-plate")
    if case.stress_cycles and not (case.section or case.front):
        raise origin.error("geometry", "is missing; add it, or give every regime a strain_table or k_table")
    if case.model.steps_damage:
        _check_damage_data(case, origin)
        _check_segments(case, origin)
        _check_temperatures(case, origin)
    else:
        _check_law(case, origin)
    if case.section:
        _check_ligament(case, case.section, origin)
    if case.section and case.stress_cycles:
        _check_room(case, case.section, origin)
        _check_unknowns(case, case.section, origin)
    elif case.lengths:
        raise origin.error("crack.lengths", "is not used where nothing is meshed; remove it")


def _check_damage_data(case: Case, origin: Origin) -> None:
    laws = ", ".join(f'"{name}"' for name in case.laws)
    other = f"set model.method to a growth law ({laws or 'once the material has one'})"
    if case.front:
        raise origin.error("model.method", f"this geometry has no mesh to step damage on; {other}")
    if case.material.strain_life is None:
        raise origin.error("material", f"has no strain_life; add it, or {other}")
    if case.stress_cycles and case.material.cyclic_curve is None:
        raise origin.error("material", "has no cyclic_curve; add it, or give every regime a strain_table")
    for number, regime in enumerate(case.regimes, 1):
        if not (regime.load or regime.strain_table):
            raise origin.error(f"regime[{number}]", f"has only a k_table; add a strain_table, or {other}")


def _check_law(case: Case, origin: Origin) -> None:
    method = case.model.method
    for material in case.layers.items:
        if method not in material.growth_laws:
            table = f"[material.{method.replace('-', '_')}]"
            raise origin.error("model.method", f'{material.name} has no constants for "{method}"; add {table}')
    for number, regime in enumerate(case.regimes, 1):
        if not (regime.load or regime.k_table):
            raise origin.error(f"regime[{number}]", f'"{method}" needs K; give a load or a k_table')
    if method not in case.laws:
        raise origin.error("regime", f'"{method}" needs the nominal stress; give every regime max_stress')


def _named_lengths(case: Case) -> list[tuple[str, float]]:
    listed = [("crack.lengths", length) for length in case.lengths or ()]
    return [("crack.initial", case.path.initial), ("crack.final", case.path.final), *listed]


def _check_segments(case: Case, origin: Origin) -> None:
    count, allowed = case.path.segment_count, MAX_SEGMENTS // len(case.regimes)
    if count > allowed:
        raise origin.error(
            "model.segment",
            f"cuts the path into {count} segments, over the limit of {allowed} for {len(case.regimes)} "
            "regime(s); use a longer segment or a shorter path",
        )
    if count == 0:
        raise origin.error("model.segment", "is far longer than the crack's whole path; check its unit")


def _check_temperatures(case: Case, origin: Origin) -> None:
    life = case.material.strain_life
    for number, regime in enumerate(case.regimes, 1):
        if isinstance(life, LifeTable) and not life.temperatures[0] <= regime.temperature <= life.temperatures[-1]:
            raise origin.error(
                f"regime[{number}].temperature",
                f"{regime.temperature:g} °C is outside the lives of {case.material.name}, which cover "
                f"{life.temperatures[0]:g} to {life.temperatures[-1]:g} °C; correct it, or add lives for it",
            )


def _check_ligament(case: Case, section: Section, origin: Origin) -> None:
    for key, length in _named_lengths(case):
        if length >= section.span:
            raise origin.error(
                key,
                f"a crack of {length:g} mm leaves no ligament: it can grow to under {section.span:g} mm "
                "in this geometry; shorten it, or check the size of the part",
            )


def _check_room(case: Case, section: Section, origin: Origin) -> None:
    if not case.model.steps_damage:
        return
    published = case.model.tip == "published"
    least = CLEARANCE * (SLIT_WIDTH if published else case.path.segment)
    cure = 'use tip = "converged" with a shorter segment' if published else "use a shorter model.segment"
    rooms = [("geometry.height", "half the height", section.half_height)]
    for key, length in _named_lengths(case):
        rooms += [(key, "the crack", length), (key, "the ligament", section.span - length)]
    for key, what, room in rooms:
        if room < least * (1 - 1e-9):
            raise origin.error(
                key, f"{what} is {room:g} mm, but the tip's mesh needs {least:g} mm; change it, or {cure}"
            )


def _check_unknowns(case: Case, section: Section, origin: Origin) -> None:
    if max(section.span, section.half_height) > MAX_SPAN_OVER_SEGMENT * case.path.segment:
        raise origin.error("model.segment", f"is under {1 / MAX_SPAN_OVER_SEGMENT:g} of the part; use a longer one")
    unknowns = converged_unknowns(section, case.path.segment, 1)  # K and the limit load always use this mesh
    if case.model.tip == "published":
        unknowns = max(unknowns, published_unknowns(section, case.path.initial, case.model.refinement))
    else:
        unknowns *= case.model.refinement**2
    if unknowns > MAX_UNKNOWNS:
        raise origin.error(
            "model.refinement" if case.model.refinement > 1 else "geometry",
            f"the mesh would have about {unknowns} unknowns, over the limit of {MAX_UNKNOWNS}; "
            "lower the refinement, or model a less slender part",
        )
