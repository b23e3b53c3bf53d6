"""Which checks a case gets, in the order in which their errors help most."""

from striation.case.case import Case, FlawCase, FrontCase, MeshedCase, SectionCase, UnplacedCase
from striation.case.checks.limits import check_limits
from striation.case.checks.methods import check_anchor, check_damage_data, check_law, check_pairs, check_properties
from striation.case.checks.sizes import (
    check_depths,
    check_flaw,
    check_ligament,
    check_room,
    check_segments,
    check_unknowns,
)


def check_case(case: Case) -> None:
    origin = case.origin
    if isinstance(case, FrontCase) and case.tabulated:
        raise origin.error("regime", "this geometry has its own K; give max_stress and ratio in place of tables")
    if any(regime.has_loads for regime in case.regimes) and not isinstance(case, MeshedCase | FrontCase):
        raise origin.error("geometry", "is missing; add it, or give every regime a strain_table or k_table")
    if case.model.anchor and case.model.steps_damage:
        check_anchor(case)
    if case.model.steps_damage:
        check_damage_data(case)
        check_segments(case)
    else:
        check_law(case)
    check_depths(case)
    if case.model.pair_regimes and (case.model.steps_damage or isinstance(case, FlawCase)):
        check_pairs(case)
    check_limits(case)
    if isinstance(case, FlawCase | UnplacedCase):
        check_properties(case)
        if isinstance(case, FlawCase):
            check_flaw(case)
        return
    if isinstance(case, SectionCase):
        check_ligament(case)
    if isinstance(case, MeshedCase):
        check_properties(case)
        check_room(case)
        check_unknowns(case)
    elif case.lengths:
        raise origin.error("crack.lengths", "is not used where nothing is meshed; remove it")
    elif not case.path.initial:
        raise origin.error("crack.initial", "is missing or zero, but initiation needs a meshed part; give a length")
