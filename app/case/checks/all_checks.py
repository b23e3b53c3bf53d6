"""Which checks a case gets, in the order in which their errors help most."""

from striation.case.case import Case, FlawCase, FrontCase, MeshedCase, SectionCase, UnplacedCase
from striation.case.checks.limits import check_limits
from striation.case.checks.methods import (
    check_anchor,
    check_anchor_data,
    check_damage_data,
    check_law,
    check_pairs,
    check_properties,
    use_a_law,
)
from striation.case.checks.sizes import (
    check_depths,
    check_flaw,
    check_flaw_path,
    check_ligament,
    check_room,
    check_segments,
    check_unknowns,
)
from striation.meshing.sections.section import Section


def check_case(case: Case) -> None:
    """Refuse a case that cannot be run, with an InputError that names the key and the cure."""
    match case:
        case FlawCase():
            _check_method(case, case.section, solves_pairs=True)
            check_properties(case)
            check_flaw(case, case.path.initial, case.half_length)
            check_flaw_path(case)
        case UnplacedCase():
            _check_method(case, case.section)
            check_properties(case)
        case MeshedCase():
            _check_method(case, case.section)
            check_ligament(case)
            check_properties(case)
            check_room(case)
            check_unknowns(case, meshes_crack=True)
        case FrontCase():
            _check_closed_form(case)
            _check_unmeshed(case)
        case SectionCase():
            _check_unmeshed(case, case.section)
            check_ligament(case)
        case _:
            if any(regime.has_loads for regime in case.regimes):
                raise case.origin.error(
                    "geometry", "is missing; add it, or give every regime a strain_table or k_table"
                )
            _check_unmeshed(case)


def _check_method(case: Case, section: Section | None, solves_pairs: bool = False) -> None:
    """Check that the materials and regimes give what the method and the limits need."""
    if case.model.anchor and case.model.steps_damage:
        check_anchor(case)
    if case.model.steps_damage:
        check_damage_data(case)
        check_segments(case)
    else:
        check_law(case)
    check_depths(case, section.thickness if section else None)
    if case.model.pair_regimes and (case.model.steps_damage or solves_pairs):
        check_pairs(case)
    check_limits(case)


def _check_closed_form(case: FrontCase) -> None:
    if case.tabulated:
        raise case.origin.error("regime", "this geometry has its own K; give max_stress and ratio in place of tables")
    if case.model.steps_damage:
        check_anchor_data(case)
        raise case.origin.error("model.method", f"this geometry has no mesh to step damage on; {use_a_law(case)}")


def _check_unmeshed(case: Case, section: Section | None = None) -> None:
    _check_method(case, section)
    if case.lengths:
        raise case.origin.error("crack.lengths", "is not used where nothing is meshed; remove it")
    if not case.path.initial:
        raise case.origin.error(
            "crack.initial", "is missing or zero, but initiation needs a meshed part; give a length"
        )
