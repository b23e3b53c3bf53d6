"""The anchored method: solutions at a few lengths → equivalent ranges → N(l) by the anchor's rates."""

from dataclasses import dataclass
from functools import partial

from striation.analysis.cracks.anchored import AnchoredCrack
from striation.analysis.cracks.section import SectionCrack
from striation.analysis.cracks.solved_tips import SolvedTips
from striation.analysis.lives.budget import LENGTHS_ALLOWANCE, ErrorBudget
from striation.analysis.lives.depths import life_over_depths
from striation.analysis.lives.outcome import Outcome
from striation.analysis.solving.references import start_references
from striation.analysis.solving.strains import Strains
from striation.kinetics.engine.growth import grow
from striation.kinetics.engine.limits import Limits
from striation.kinetics.engine.track import STEP
from striation.materials.growth.law import weakest_basis


@dataclass(frozen=True, eq=False, kw_only=True)
class AnchoredOutcome(Outcome):
    strains: Strains
    budget: ErrorBudget

    @property
    def tips(self) -> SolvedTips:
        return self.budget.tips


def anchored_life(crack: SectionCrack, limits: Limits) -> AnchoredOutcome:
    """Find the anchored life. For a case with no anchor of its own, it makes do with the lengths solved already."""
    if crack.case.model.anchored:
        crack.solve_tips(crack.ending(limits.service)[0], crack.case.lengths)
    return life_over_depths(crack, partial(_life_at_one_depth, crack, limits))


def settled_budget(crack: SectionCrack, limits: Limits, strains: Strains) -> ErrorBudget:
    """Grow the crack, and solve at more lengths or more exactly until the life's errors are within their allowances."""
    while True:
        tips = SolvedTips.of(strains)
        rate, step = AnchoredCrack(crack, {1.0: tips}).rate, STEP / strains.case.model.refinement
        budget = ErrorBudget.of(crack, tips, grow(rate, limits, crack.start, step).life())
        if not (_add_lengths(budget, strains) or _refine(budget, strains)):
            return budget


def _life_at_one_depth(crack: SectionCrack, limits: Limits, strains: Strains) -> AnchoredOutcome:
    case, budget = strains.case, settled_budget(crack, limits, strains)
    rate = AnchoredCrack(crack, {1.0: budget.tips}).rate
    return AnchoredOutcome(
        life=budget.life,
        crack=crack,
        limits=limits,
        rate=rate,
        rate_basis=weakest_basis(rate.laws.items),
        anchor=" and ".join(dict.fromkeys(name for name, _ in case.anchors.items)),
        strain_tables=[strains.principal_table(regime) for regime in case.regimes],
        strains=strains,
        budget=budget,
    )


def _add_lengths(budget: ErrorBudget, strains: Strains) -> bool:
    """Solve each regime at more lengths, if the choice is ours and interpolation costs too much. Tell if any was."""
    case, tips = strains.case, budget.tips
    if not case.model.anchored or case.lengths is not None:
        return False
    allowed = LENGTHS_ALLOWANCE / case.model.refinement
    further = budget.crack.case.tip_lengths.further
    wanted = [
        (plan, length)
        for number, (plan, table) in enumerate(zip(tips.plans, tips.tables, strict=True))
        for length in further(table.crack_lengths.tolist(), budget.length_errors(number, emphasised=True), allowed)
    ]
    strains.solves.cyclic.add_each(wanted)
    return bool(wanted)


def _refine(budget: ErrorBudget, strains: Strains) -> bool:
    """Solve in full the rough cycles that matter most, until the others are good enough. Tell if any was."""
    tips, solves = budget.tips, strains.solves
    if strains.case.is_estimate or not strains.case.solves_roughly_first:
        return False
    while chosen := budget.worth_refining(tips):
        if any(cycle.task.mesh.length for cycle in chosen):
            start_references(strains.case, solves, rough=False)
        solves.cyclic.refine(chosen)
        tips = SolvedTips.of(strains)
    return tips is not budget.tips
