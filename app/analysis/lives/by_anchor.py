"""Solutions at a few lengths → equivalent ranges → N(l) by the anchor's rates."""

from dataclasses import replace

import numpy as np

from striation.analysis.lives.anchored_crack import anchored_crack
from striation.analysis.lives.by_damage import life_over_depths, unbroken_path
from striation.analysis.lives.outcome import Outcome
from striation.analysis.solving.lengths import ALLOWED_ERROR, errors_by_k, further_lengths, solved_lengths
from striation.analysis.solving.solutions import Solutions
from striation.analysis.validity.anchored import anchored_warnings
from striation.analysis.validity.damage import interpolation_warning
from striation.case.case import Case
from striation.kinetics.anchored.crack import AnchoredCrack, AnchoredLife
from striation.kinetics.anchored.wake import SMALL_SCALE
from striation.kinetics.path import CrackPath
from striation.materials.elasticity import Floats
from striation.materials.growth.law import weakest_basis

K_ERROR_SHARE = 0.25  # K itself is known between the lengths, and only the yielding that follows it is not


def anchored_life(case: Case, path: CrackPath, solutions: Solutions) -> Outcome:
    """For a case with no anchor of its own, it makes do with the lengths that are solved already."""
    return life_over_depths(case, path, solutions, _life_at_one_depth)


def _life_at_one_depth(case: Case, path: CrackPath, solutions: Solutions) -> Outcome:
    path, stop = unbroken_path(case, path, solutions)
    if case.model.anchored:
        solutions.add_cycles(solved_lengths(case, path))
    while True:
        crack = anchored_crack(case, solutions)
        life, lengths = crack.grow(path.initial, path.final), crack.tables[0].crack_lengths.tolist()
        errors = _interpolation_errors(crack, life)
        if max(table.yielding.max() for table in crack.tables) > SMALL_SCALE / 4:  # more may hide between them
            by_k = K_ERROR_SHARE * errors_by_k(solutions.k.tables(), lengths, life.lengths[-1], in_logs=True)
            errors = np.where(np.abs(by_k) > np.abs(errors), by_k, errors)
        ours = case.model.anchored and case.lengths is None
        if not (ours and (more := further_lengths(case, lengths, errors, 0.75 * ALLOWED_ERROR))):
            break
        solutions.add_cycles(more)
    names = dict.fromkeys(name for name, _ in case.anchors.items)
    return Outcome(
        life if life.stop == "arrest" else replace(life, stop=stop),
        [*interpolation_warning(errors), *anchored_warnings(case, crack, life, solutions)],
        strain_tables=[solutions.strain_tables(regime)[0] for regime in case.regimes],
        damage_shares=_regime_shares(crack, life),
        initiation_cycles=float(life.cycles[1]) if path.initial == 0 and len(life.cycles) > 1 else None,
        incubation_cycles=(crack.laws.at(path.initial).incubation_cycles if path.initial else 0) or None,
        tips=list(crack.tables),
        life_of_flaw=(lambda flaw: float(crack.grow(flaw, path.final).cycles[-1])) if life.worn_out.any() else None,
        anchor=" and ".join(names),
        rate_basis=weakest_basis(crack.laws.items),
    )


def _interpolation_errors(crack: AnchoredCrack, life: AnchoredLife) -> Floats:
    """For each interval between solved lengths: half of what straight pieces would change in the growth's cycles."""
    solved, steps = crack.tables[0].crack_lengths, life.growth_steps
    if len(solved) < 2 or not steps.any():
        return np.zeros(max(len(solved) - 1, 1))
    plain = replace(crack, tables=[replace(table, curved=False) for table in crack.tables])
    ours, theirs = (np.maximum(each.rate(life.middles), 1e-300) for each in (crack, plain))
    change = steps * (ours - theirs) / (ours + theirs) / steps.sum()
    return np.asarray(np.histogram(life.middles, bins=solved, weights=change)[0])


def _regime_shares(crack: AnchoredCrack, life: AnchoredLife) -> list[float]:
    parts, ends = crack.regime_rates([table.at(life.middles) for table in crack.tables]), life.lengths[1:]
    if life.worn_out.any():
        parts = np.where(life.worn_out, crack.uncracked.damage(ends, crack.uncracked.amplitudes(ends)), parts)
    spent = parts / np.maximum(parts.sum(axis=0), 1e-300) @ np.diff(life.cycles)
    return [float(part / max(spent.sum(), 1e-300)) for part in spent]
