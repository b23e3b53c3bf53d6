"""A life by a growth law in K, for any crack model."""

import numpy as np

from striation.analysis.cracks.part_crack import PartCrack
from striation.analysis.lives.outcome import Outcome
from striation.kinetics.engine.growth import grow
from striation.kinetics.engine.limits import Limits
from striation.kinetics.engine.model import Cracks
from striation.kinetics.engine.track import STEP
from striation.materials.elasticity import Floats
from striation.materials.growth.law import weakest_basis


def law_life(crack: PartCrack, limits: Limits, law: str, sizes: Floats | None = None) -> Outcome:
    """Grow a crack by one of its materials' laws, from these sizes or else from the case's first crack."""
    case, rate = crack.case, crack.rate(law)
    sizes = crack.front.sized(np.array([min(case.first_crack, case.path.final)])) if sizes is None else sizes
    return Outcome(
        life=grow(rate, limits, Cracks.of(sizes), STEP / case.model.refinement).life(),
        crack=crack,
        limits=limits,
        rate=rate,
        rate_basis=weakest_basis(rate.laws.items),
        anchor=law if crack.anchors_on(law) else None,
    )
