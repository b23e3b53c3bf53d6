"""Warnings for an anchored life."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from striation.analysis.lives.by_anchor import AnchoredOutcome
from striation.analysis.validity.codes import Caveat, Code, of_regime
from striation.analysis.validity.input_mistakes import other_origin
from striation.analysis.validity.methods.coverage import NOTABLE_SHARE, temperature_warnings
from striation.analysis.validity.methods.laws import constants_warnings
from striation.analysis.validity.numerics import interpolation_warning
from striation.analysis.validity.stops import arrest_warning, no_crack
from striation.kinetics.engine.model import Cracks
from striation.kinetics.engine.spectrum import Spectrum
from striation.materials.elasticity import Floats
from striation.materials.interpolation import straight
from striation.materials.strain_life import FITTED_CYCLES

HIGHEST_AMPLITUDE = 0.4  # in the first segment: about where the reference tips end in plane strain
FASTEST_TESTED = 0.01  # mm per cycle, which few growth tests pass
FAST = f"rates above {FASTEST_TESTED:g} mm per cycle, which few tests reach. Check the law there"
STRAINED = (
    f"a tip strained past the method's reach, an amplitude of {HIGHEST_AMPLITUDE:.0%} in the first segment. "
    "A longer model.segment strains less; if the life then changes, take the shorter"
)


def anchored_warnings(outcome: AnchoredOutcome) -> Iterator[Caveat]:
    """Yield the warnings about an anchored life."""
    case = outcome.crack.case
    errors = map(outcome.budget.length_errors, range(len(outcome.tips.tables)))
    yield from interpolation_warning(max(errors, key=lambda by_interval: np.abs(by_interval).sum()))
    for caveat in constants_warnings(outcome, with_temperatures=case.model.anchored):
        yield caveat.about(outcome.rate.laws.items[0].title)
    yield from _arrest(outcome)
    yield from _uncracked_damage(outcome)
    if len(outcome.life.lengths) > 1:
        spectrum, terms = outcome.rate.terms(Cracks.of(outcome.life.middles[:, None]))
        yield from _tearing(outcome, spectrum)
        yield from _extrapolations(outcome, spectrum, terms)
    if case.model.anchored:  # beside the unanchored method, that one's warnings say all this
        yield from _slit(outcome)
        yield from _temperatures(outcome)
        yield from _initiation(outcome)


def _arrest(outcome: AnchoredOutcome) -> Iterator[Caveat]:
    """Say why no crack forms, or why the crack stops and by what margin."""
    life, uncracked = outcome.life, outcome.tips.uncracked
    if life.stop == "arrest" and life.lengths[-1] == 0 and uncracked:
        amplitudes = zip(uncracked.regimes, uncracked.amplitudes(np.zeros(1)), strict=True)
        yield no_crack([(float(strain.max()), regime.lives.at(0).strain_amplitude[0]) for regime, strain in amplitudes])
    elif life.stop == "arrest":
        yield arrest_warning(outcome, "The")


def _uncracked_damage(outcome: AnchoredOutcome) -> Iterator[Caveat]:
    """Warn where the material ahead fails before the crack gets there, or where that could not be checked."""
    case, life = outcome.crack.case, outcome.life
    beyond = life.worn_out & (life.lengths[1:] > outcome.rate.model.first_crack)
    if np.diff(life.lengths)[beyond].sum() > NOTABLE_SHARE * np.ptp(life.lengths):
        first, last = life.lengths[:-1][beyond][0], life.lengths[1:][beyond][-1]
        yield Code.WEARS_OUT(
            f"Between {first:.3g} and {last:.3g} mm the material wears out, by its strain-life curve, before the crack "
            "grows there. Expect other cracks ahead of this one, and little warning from an inspection."
        )
    if not outcome.tips.uncracked and not outcome.crack.solves.plans.solved[0].case.section.mouth_length:
        tips = outcome.rate.model.spectrum(Cracks.of(life.sizes[life.lengths > 0])).tips
        if life.stop == "arrest" or (tips and tips.wake_loss.any()):
            known = all(material.strain_life for material in case.layers.items)
            cause = "that part could not be solved" if known else "a material has no strain_life"
            yield Code.UNCRACKED_UNCHECKED(
                f"The life is not checked against that of the part with no crack, as {cause}."
            )


def _tearing(outcome: AnchoredOutcome, spectrum: Spectrum) -> Iterator[Caveat]:
    """Warn where the equivalent range passes the toughness at a regime's coldest temperature."""
    case, life, lengths = outcome.crack.case, outcome.life, outcome.life.middles
    coldest = np.array([plan.temperatures(lengths).min(axis=0) for plan in outcome.crack.solves.plans.solved])
    toughness = np.choose(
        case.layers.index(lengths), [material.toughness_at(coldest) for material in case.layers.items]
    )
    assert spectrum.tips is not None
    if (
        torn := (spectrum.tips.equivalent_range > np.take_along_axis(toughness, spectrum.regimes, 0)).any(axis=0)
    ).any():
        before = life.cycles[:-1][torn][0]
        yield Code.TEARING(
            f"From {life.lengths[:-1][torn][0]:.3g} mm, after {before:.3g} cycles, the equivalent range passes the "
            "toughness, though the elastic K does not. The crack may tear there; count on no life beyond it.",
            life_factor=life.total / before if before else None,
        )


def _extrapolations(outcome: AnchoredOutcome, spectrum: Spectrum, terms: Floats) -> Iterator[Caveat]:
    """Warn of the share of the life that rests on untested rates or strains. Each term of each step decides a part."""
    life, tips, laws = outcome.life, spectrum.tips, outcome.rate.laws
    if not (life.growth_steps.any() and tips):
        return
    parts = terms * life.growth_steps / life.growth_steps.sum() / np.maximum(terms.sum(axis=(0, 1)), 1e-100)
    shares = defaultdict[tuple[Code, str], float](float)
    for number, (plan, readings) in enumerate(zip(outcome.tips.plans, outcome.tips.tip_readings, strict=True)):
        first = {
            length: np.array([cycle.best.at_depth(outcome.strains.depth).strain_amplitude[:1] for cycle in cycles])
            for length, cycles in readings.cycles.items()
        }
        strained = straight(np.array(list(first)), plan.by_kind(first)[..., 0], life.middles) > HIGHEST_AMPLITUDE
        shares[Code.TIP_OVERSTRAINED, STRAINED] += parts[:, spectrum.regimes[:, 0] == number][:, : len(strained)][
            :, strained
        ].sum()
    for material, law, inside in zip(
        outcome.crack.materials.items, laws.items, laws.weights(life.middles), strict=True
    ):
        cycles, decided = (tips.shielded, law.open_cycle(tips.equivalent_range, tips.elastic)), parts * inside
        untested = np.array([law.untested(cycle) for cycle in cycles])
        curve = f"the growth curve of {material.name} outside its measured range of ΔK"
        shares[Code.LAW_EXTRAPOLATED, curve] += decided[untested].sum()
        shares[Code.FAST_GROWTH, FAST] += decided[~untested & (tips.rates(law) > FASTEST_TESTED)].sum()
        notable = spectrum.by_regime(decided[0], outcome.crack.regime_count).sum(axis=1) >= NOTABLE_SHARE
        if (chosen := (decided[0] > 0) & notable[spectrum.regimes]).any():
            yield from (Code.LAW_OUTSIDE_RANGE(doubt).about(law.title) for doubt in law.doubts(cycles[0][chosen]))
    whole = "the life" if life.lengths[0] else "the life after the first crack"
    for (code, what), share in shares.items():
        if share >= NOTABLE_SHARE:
            yield code(f"{share:.0%} of {whole} rests on {what}.")


def _slit(outcome: AnchoredOutcome) -> Iterator[Caveat]:
    """Warn where the crack starts shorter than any tip that could be solved."""
    shortest = outcome.tips.tables[0].crack_lengths[0]
    if shortest > 1.01 * max(outcome.crack.case.first_crack, outcome.rate.model.first_crack):
        yield Code.K_EXTRAPOLATED(
            f"The segment is too long to solve a crack under {shortest:g} mm, so K is extrapolated below that. "
            "Use a shorter model.segment, or none to have it chosen."
        )


def _temperatures(outcome: AnchoredOutcome) -> Iterator[Caveat]:
    """Warn where the crack's path is far from the temperatures of its materials' data."""
    case, lengths = outcome.crack.case, outcome.life.lengths
    for regime in case.regimes:
        temperatures = outcome.crack.solves.plans[regime].temperatures(lengths)
        for index, material in enumerate(case.layers.items):
            if (inside := case.layers.index(lengths) == index).any():
                yield from of_regime(regime, temperature_warnings(material, regime, temperatures[:, inside]))


def _initiation(outcome: AnchoredOutcome) -> Iterator[Caveat]:
    """Warn of a worse initiation site, and of an initiation that rests on an extrapolated strain-life curve."""
    case, uncracked, mouth = outcome.crack.case, outcome.tips.uncracked, np.zeros(1)
    for regime in case.regimes:
        yield from of_regime(regime, other_origin(outcome.crack.solves.cyclic.principal(regime), case.path.segment))
    if outcome.initiation_cycles and uncracked:
        whole = untested = 0.0
        for loaded, amplitude in zip(uncracked.regimes, uncracked.amplitudes(mouth), strict=True):
            damage = loaded.damage(mouth, amplitude)
            whole += damage.sum()
            untested += damage[np.clip(amplitude, *loaded.lives.at(0).tested_amplitudes) != amplitude].sum()
        if (share := untested / whole) >= NOTABLE_SHARE:
            yield Code.CURVE_EXTRAPOLATED(
                f"{share:.0%} of the initiation rests on the strain-life curve extrapolated past its table, "
                f"or outside {FITTED_CYCLES[0]:g} to {FITTED_CYCLES[1]:.0e} cycles."
            )
