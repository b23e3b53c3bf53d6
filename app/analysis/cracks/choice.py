"""The one place where the kind of a case picks its crack model."""

from striation.analysis.cracks.closed_form import ClosedFormCrack
from striation.analysis.cracks.flaw import FlawCrack
from striation.analysis.cracks.part_crack import PartCrack
from striation.analysis.cracks.section import SectionCrack
from striation.analysis.cracks.through import ThroughCrack
from striation.analysis.solving.references import start_references
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.workers import Workers
from striation.case.case import Case, FlawCase, FrontCase, MeshedCase


def crack_of(case: Case, workers: Workers, grows: bool = True) -> PartCrack:
    """Solve what the case's crack model needs. If the crack never `grows`, that is only what its limits need."""
    solves = Solves.of(case, workers)
    match case:
        case FlawCase():
            return FlawCrack.of(case, solves, grows)
        case MeshedCase():
            if case.has_solved_tips:
                start_references(case, solves, case.solves_roughly_first)
                solves.cyclic.start_uncracked()
            return SectionCrack.of(case, solves)
        case FrontCase():
            return ClosedFormCrack(case=case, solves=solves, paired=case.pairs_by_k)
    return ThroughCrack(case=case, solves=solves, paired=case.pairs_by_k)
