"""Warnings for an anchored life."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from striation.analysis.lives.by_anchor import AnchoredOutcome
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.strains import Strains
from striation.analysis.validity.codes import Caveat, Code, of_regime
from striation.analysis.validity.methods.coverage import NOTABLE_SHARE, temperature_warnings
from striation.analysis.validity.methods.laws import constants_warnings
from striation.analysis.validity.numerics import interpolation_warning
from striation.analysis.validity.slips import other_origin
from striation.analysis.validity.stops import k_arrest, no_crack
from striation.case.case import Case, MeshedCase
from striation.kinetics.anchored.crack import AnchoredCrack, AnchoredLife
from striation.kinetics.anchored.tips import TipCycles
from striation.kinetics.laws.path_growth import ENDLESS_RATE, path_ahead
from striation.materials.growth.law import KCycle
from striation.materials.interpolation import straight
from striation.materials.strain_life import FITTED_CYCLES

HIGHEST_AMPLITUDE = 0.4  # in the first segment: about where the reference tips end in plane strain
FASTEST_TESTED = 0.01  # mm per cycle, which few growth tests pass
FAST = f"rates above {FASTEST_TESTED:g} mm per cycle, which few tests reach. Check the law there"
STRAINED = (
    f"a tip strained past the method's reach, an amplitude of {HIGHEST_AMPLITUDE:.0%} in the first segment. "
    "A longer model.segment strains less; if the life then changes, take the shorter"
)


def anchored_warnings(case: Case, outcome: AnchoredOutcome) -> Iterator[Caveat]:
    crack, life, solves = outcome.crack, outcome.grown, outcome.strains.solves
    yield from interpolation_warning(outcome.length_errors)
    for caveat in constants_warnings(
        case, crack.laws, solves.plans.hottest(life.lengths) if case.model.anchored else []
    ):
        yield caveat.about(crack.laws.items[0].title)
    yield from _arrest(case, crack, life, solves)
    yield from _wear(case, crack, life)
    yield from _tearing(case, crack, life, outcome.strains)
    yield from _extrapolations(case, crack, life, outcome.strains)
    if case.model.anchored:  # beside the unanchored method, that one's warnings say all this
        yield from _slit(case, crack)
        yield from _temperatures(case, life, solves)
        yield from _initiation(case, crack, life, solves)


def _arrest(case: Case, crack: AnchoredCrack, life: AnchoredLife, solves: Solves) -> Iterator[Caveat]:
    if life.stop == "arrest" and life.lengths[-1] == 0:
        amplitudes = zip(crack.uncracked.wear, crack.uncracked.amplitudes(np.zeros(1)), strict=True)
        pairs = [(float(amplitude.max()), own.lives.at(0).strain_amplitude[0]) for own, amplitude in amplitudes]
        yield no_crack(pairs)
    elif life.stop == "arrest":
        ahead = path_ahead(life.lengths[-1], case.path.final, solves.k.tables())

        def passes(load: float) -> bool:
            tips = [
                TipCycles.of(k.at(ahead), load * solved[0], solved[1])
                for k, solved in zip(solves.k.tables(load), kinds, strict=True)
            ]
            return bool(crack.regime_rates(tips).sum(axis=0).min() >= ENDLESS_RATE)

        kinds = [table.solved_kinds(ahead) for table in crack.tables]
        yield k_arrest(ahead[0], [table.k.at(ahead[:1]) for table in crack.tables], passes, "The")


def _wear(case: Case, crack: AnchoredCrack, life: AnchoredLife) -> Iterator[Caveat]:
    beyond = life.worn_out & (life.lengths[1:] > crack.uncracked.first_crack)
    if np.diff(life.lengths)[beyond].sum() > NOTABLE_SHARE * np.ptp(life.lengths):
        first, last = life.lengths[:-1][beyond][0], life.lengths[1:][beyond][-1]
        yield Code.WEARS_OUT(
            f"Between {first:.3g} and {last:.3g} mm the material wears out, by its strain-life curve, before the crack "
            "grows there. Expect other cracks ahead of this one, and little warning from an inspection."
        )
    if not crack.uncracked.wear and isinstance(case, MeshedCase) and not case.section.mouth_length:
        grown = life.lengths[life.lengths > 0]
        if life.stop == "arrest" or any(table.at(grown).wake_loss.any() for table in crack.tables):
            known = all(material.strain_life for material in case.layers.items)
            cause = "that part could not be solved" if known else "a material has no strain_life"
            yield Code.UNCRACKED_UNCHECKED(
                f"The life is not checked against that of the part with no crack, as {cause}."
            )


def _tearing(case: Case, crack: AnchoredCrack, life: AnchoredLife, strains: Strains) -> Iterator[Caveat]:
    lengths, torn = life.middles, np.zeros(len(life.middles), dtype=np.bool_)
    if not len(lengths):
        return
    for plan, table in zip(strains.solves.plans.solved, crack.tables, strict=True):
        coldest = plan.temperatures(lengths).min(axis=0)
        toughness = np.choose(case.layers.index(lengths), [own.toughness_at(coldest) for own in case.layers.items])
        torn |= table.at(lengths).equivalent_range.max(axis=0) > toughness
    if torn.any():
        yield Code.TEARING(
            f"From {life.lengths[:-1][torn][0]:.3g} mm the equivalent range passes the toughness, though the elastic K "
            "does not. The crack may tear there; count on no life beyond it."
        )


def _extrapolations(case: Case, crack: AnchoredCrack, life: AnchoredLife, strains: Strains) -> Iterator[Caveat]:
    """Each term of the rate at each step decides a part of the life."""
    if not life.growth_steps.any():
        return
    middles, shares = life.middles, defaultdict[tuple[Code, str], float](float)
    life_per_rate = life.growth_steps / life.growth_steps.sum() / np.maximum(crack.rate(middles), 1e-100)
    for plan, table in zip(strains.solves.plans.solved, crack.tables, strict=True):
        tips = table.at(middles)
        rates = crack.rates(tips)
        parts = rates * table.k.shares[:, None] * life_per_rate
        solved = table.crack_lengths
        first = strains.by_kind(plan, lambda own, _: own.strain_amplitude[:1], solved.tolist(), inner=False)
        strained = straight(solved, first[..., 0], middles) > HIGHEST_AMPLITUDE
        shares[Code.TIP_OVERSTRAINED, STRAINED] += parts[:, : len(strained)][:, strained].sum()
        for material, law, inside in zip(case.layers.items, crack.laws.items, crack.laws.weights(middles), strict=True):
            cycles, own = (tips.shielded, law.open_cycle(tips.equivalent_range, tips.elastic)), parts * inside
            untested = np.array([law.untested(cycle) for cycle in cycles])
            curve = f"the growth curve of {material.name} outside its measured range of ΔK"
            shares[Code.LAW_EXTRAPOLATED, curve] += own[untested].sum()
            shares[Code.FAST_GROWTH, FAST] += own[~untested & (rates > FASTEST_TESTED)].sum()
            if own[0].sum() >= NOTABLE_SHARE:
                doubts = law.doubts(_chosen(cycles[0], own[0] > 0))
                yield from (Code.LAW_OUTSIDE_RANGE(doubt).about(law.title) for doubt in doubts)
    whole = "the life" if life.lengths[0] else "the life after the first crack"
    for (code, what), share in shares.items():
        if share >= NOTABLE_SHARE:
            yield code(f"{share:.0%} of {whole} rests on {what}.")


def _chosen(cycle: KCycle, where: np.ndarray) -> KCycle:
    return KCycle(*(column[where] for column in np.broadcast_arrays(*vars(cycle).values())))


def _slit(case: Case, crack: AnchoredCrack) -> Iterator[Caveat]:
    shortest = crack.tables[0].crack_lengths[0]
    if shortest > 1.01 * max(case.first_crack, crack.uncracked.first_crack):
        yield Code.K_EXTRAPOLATED(
            f"The segment is too long to solve a crack under {shortest:g} mm, so K is extrapolated below that. "
            "Use a shorter model.segment, or none to have it chosen."
        )


def _temperatures(case: Case, life: AnchoredLife, solves: Solves) -> Iterator[Caveat]:
    for regime in case.regimes:
        own = solves.plans[regime].temperatures(life.lengths)
        for index, material in enumerate(case.layers.items):
            if (inside := case.layers.index(life.lengths) == index).any():
                yield from of_regime(regime, temperature_warnings(material, regime, own[:, inside]))


def _initiation(case: Case, crack: AnchoredCrack, life: AnchoredLife, solves: Solves) -> Iterator[Caveat]:
    for regime in case.regimes:
        yield from of_regime(regime, other_origin(solves.cyclic.principal(regime), case.path.segment))
    if life.lengths[0] == 0 and len(life.cycles) > 1:
        mouth = np.zeros(1)
        whole = untested = 0.0
        for own, amplitude in zip(crack.uncracked.wear, crack.uncracked.amplitudes(mouth), strict=True):
            damage = own.damage(mouth, amplitude)
            whole += damage.sum()
            untested += damage[np.clip(amplitude, *own.lives.at(0).tested_amplitudes) != amplitude].sum()
        if (share := untested / whole) >= NOTABLE_SHARE:
            yield Code.CURVE_EXTRAPOLATED(
                f"{share:.0%} of the initiation rests on the strain-life curve extrapolated past its table, "
                f"or outside {FITTED_CYCLES[0]:g} to {FITTED_CYCLES[1]:.0e} cycles."
            )
