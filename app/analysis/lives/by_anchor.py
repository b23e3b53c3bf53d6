"""The anchored method: solutions at a few lengths → equivalent ranges → N(l) by the anchor's rates."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from striation.analysis.lives.anchored_crack import anchored_crack
from striation.analysis.lives.depths import life_over_depths
from striation.analysis.lives.ends.fracture import unbroken_path
from striation.analysis.lives.outcome import Outcome
from striation.analysis.solving.lengths import solved_lengths
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.strains import Strains
from striation.case.case import Case, MeshedCase
from striation.kinetics.anchored.crack import AnchoredCrack, AnchoredLife
from striation.kinetics.anchored.wake import SMALL_SCALE
from striation.kinetics.damage.length_errors import ALLOWED_ERROR, errors_by_k
from striation.kinetics.path import CrackPath
from striation.materials.elasticity import Floats
from striation.materials.growth.law import weakest_basis

K_ERROR_SHARE = 0.25  # K itself is known between the lengths, and only the yielding that follows it is not


@dataclass(frozen=True, eq=False, kw_only=True)
class AnchoredOutcome(Outcome):
    strains: Strains
    crack: AnchoredCrack
    grown: AnchoredLife
    length_errors: Floats
    """What interpolation costs, by the intervals between solved lengths."""


def anchored_life(case: Case, path: CrackPath, solves: Solves) -> AnchoredOutcome:
    """For a case with no anchor of its own, it makes do with the lengths that are solved already."""
    return life_over_depths(case, solves, partial(_life_at_one_depth, path))


def _life_at_one_depth(path: CrackPath, strains: Strains) -> AnchoredOutcome:
    case, solves = strains.case, strains.solves
    assert isinstance(case, MeshedCase)
    path, stop = unbroken_path(case, path, solves)
    if case.model.anchored:
        solves.cyclic.add(solved_lengths(case, path))
    while True:
        crack = anchored_crack(strains)
        life, lengths = crack.grow(path.initial, path.final), crack.tables[0].crack_lengths.tolist()
        errors = crack.interpolation_errors(life)
        if max(table.yielding.max() for table in crack.tables) > SMALL_SCALE / 4:  # more may hide between them
            by_k = K_ERROR_SHARE * errors_by_k(solves.k.tables(), lengths, life.lengths[-1], in_logs=True)
            errors = np.where(np.abs(by_k) > np.abs(errors), by_k, errors)
        ours = case.model.anchored and case.lengths is None
        if not (ours and (more := case.tip_lengths.further(lengths, errors, 0.75 * ALLOWED_ERROR))):
            break
        solves.cyclic.add(more)
    return AnchoredOutcome(
        life if life.stop == "arrest" else replace(life, stop=stop),
        strain_tables=[strains.tables(regime)[0] for regime in case.regimes],
        damage_shares=crack.regime_shares(life),
        initiation_cycles=float(life.cycles[1]) if path.initial == 0 and len(life.cycles) > 1 else None,
        incubation_cycles=(crack.laws.at(path.initial).incubation_cycles if path.initial else 0) or None,
        life_of_flaw=(lambda flaw: float(crack.grow(flaw, path.final).cycles[-1])) if life.worn_out.any() else None,
        anchor=" and ".join(dict.fromkeys(name for name, _ in case.anchors.items)),
        rate_basis=weakest_basis(crack.laws.items),
        strains=strains,
        crack=crack,
        grown=life,
        length_errors=errors,
    )
