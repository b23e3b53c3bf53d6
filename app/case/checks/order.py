"""Whether a case can take the order of its cycles into account, and its loads that come once."""

from striation.case.case import Case, FlawCase, FrontCase, MeshedCase, UnplacedCase
from striation.case.checks.all_checks import check_case
from striation.kinetics.laws.fronts import ThroughCrack
from striation.kinetics.laws.retardation import MOST_PERIOD


def check_order(case: Case) -> None:
    origin, model = case.origin, case.model
    for regime in case.once:
        if not regime.has_loads and isinstance(case, MeshedCase):
            raise origin.error("regime", f'"{regime.name}" comes once in a solved part, so it needs loads; give them')
        if not isinstance(case, UnplacedCase):
            check_case(case.under(regime))
    if not model.retardation:
        if model.given("shut_off_ratio"):
            raise origin.error("model.shut_off_ratio", "belongs to model.retardation; remove it")
        return
    one_tip = not isinstance(case, FrontCase) or (isinstance(case.front, ThroughCrack) and len(case.materials) == 1)
    for refused, problem in (
        (model.steps_damage, "needs a growth law as model.method; name one"),
        (isinstance(case, FlawCase) or not one_tip, "needs a through crack whose tips grow alike"),
        (model.pair_regimes, "takes the regimes in turn, so it cannot pair them; join them in one log"),
        (not all(own.yield_stress for own in case.layers.items), "needs each material's yield_strength; add it"),
        (
            min(own.passes for own in case.regimes) * MOST_PERIOD < 1,
            f"needs every regime to come at least once in {MOST_PERIOD} cycles; give a rarer one once = true",
        ),
    ):
        if refused:
            raise origin.error("model.retardation", f"{problem}, or remove it")
