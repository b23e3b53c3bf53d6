"""Warnings for a damage life that lies outside what the method or its data support."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import islice
from typing import NamedTuple

import numpy as np

from striation.analysis.lives.by_damage import DamageOutcome, Sources
from striation.analysis.solving.solves import Solves
from striation.analysis.validity.codes import Caveat, Code, of_regime
from striation.analysis.validity.input_mistakes import other_origin
from striation.analysis.validity.methods.coverage import NOTABLE_SHARE, temperature_warnings
from striation.analysis.validity.numerics import interpolation_warning
from striation.analysis.validity.stops import no_crack, strain_arrest
from striation.case.case import Case
from striation.case.regimes import Regime
from striation.kinetics.damage.stepping import DamageGrowth, DamageSource
from striation.kinetics.laws.k_table import KTable
from striation.materials.cyclic import CyclicCurve
from striation.materials.elasticity import Floats
from striation.materials.material import CalibratedSegment
from striation.materials.strain_life import FITTED_CYCLES, LifeCurve

LEAST_PLASTIC_SHARE = 0.6  # of the first segment's amplitude; docs/calibration.md gives the evidence
ELASTIC_AMPLITUDE = 0.004  # stands in for that rule where the material has no cyclic curve
NOTABLE_CYCLES = 0.2  # of a history's expected growth
LEAST_NOTABLE_RATIO = 0.02
MOST_STEPS = 1000  # looked at
FEWEST_SEGMENTS = 10  # in the initial crack, for its slit to pass for a crack
OVERSTATES = "Here the method can overstate life twentyfold or more; use model.anchor."


class _Tips(NamedTuple):
    """The first segment of one regime at some steps of the crack."""

    starts: Floats
    amplitude: Floats
    """(kind of cycle, step)"""
    life_share: Floats
    """The part of the whole life that each of those decides."""


def damage_warnings(outcome: DamageOutcome) -> Iterator[Caveat]:
    yield from islice((caveat for errors in outcome.length_errors for caveat in interpolation_warning(errors)), 1)
    yield from _step_warnings(outcome.crack.case, outcome.sources, outcome.stepped, outcome.crack.solves)


def _step_warnings(case: Case, sources: Sources, growth: DamageGrowth, solves: Solves) -> Iterator[Caveat]:
    """Judge the first segment at up to a thousand steps, regime by regime and material by material."""
    yield from _arrest(case, [source for kinds in sources.values() for source in kinds], growth)
    yield from _growth_warnings(growth)
    yield from _calibration_warning(case)
    yield from _model_warnings(case) if solves.plans.loaded else ()
    count = len(growth.lengths) - (not growth.arrested)
    steps = np.unique(np.linspace(0, count - 1, MOST_STEPS).round().astype(int))
    starts, spent = growth.lengths[steps], np.diff(growth.cycles[steps], append=growth.cycles[-1])
    centres = starts + case.path.segment / 2
    amplitudes = {s: s.table.first_segment(starts, case.path.segment) for kinds in sources.values() for s in kinds}
    rates = {source: source.damage_per_cycle(amplitude, centres) for source, amplitude in amplitudes.items()}
    life_per_rate = spent / max(spent.sum(), 1e-300) / np.maximum(sum(rates.values()), 1e-300)
    for regime, kinds in sources.items():
        temperatures = solves.plans[regime].temperatures(centres)
        tips = _Tips(
            starts, np.array([amplitudes[s] for s in kinds]), np.array([rates[s] for s in kinds]) * life_per_rate
        )
        notes = list(_extrapolated_table(case, kinds[0], starts))
        if not case.model.closure:
            notes += _mean_stress(solves.k.table(regime), regime, starts)
        for index, material in enumerate(case.layers.items):
            if (inside := case.layers.index(centres) == index).any():
                part, hottest = _Tips(*(column[..., inside] for column in tips)), temperatures[:, inside].max()
                curve, life = material.curve_near(hottest), kinds[0].lives.at(centres[inside][0])
                notes += _elastic_tip(regime, curve, life, part)
                notes += _extrapolated_curves(curve if regime.has_loads else None, life, part)
                notes += temperature_warnings(material, regime, temperatures[:, inside])
        notes += other_origin(solves.cyclic.principal(regime), case.path.segment)
        yield from of_regime(regime, notes)


def _arrest(case: Case, sources: Sequence[DamageSource], growth: DamageGrowth) -> Iterator[Caveat]:
    """Say why the tip's segment takes no damage, and by what margin."""
    if not growth.arrested:
        return
    length, segment = growth.lengths[-1:], case.path.segment
    pairs = [
        (s.table.first_segment(length, segment)[0], s.lives.at(length[0] + segment / 2).strain_amplitude[0])
        for s in sources
    ]
    if length[0] == 0:
        yield no_crack(pairs)
    else:
        yield Code.ARREST(
            f"The crack arrests at {length[0]:g} mm: the first segment's amplitude, {strain_arrest(pairs)}. "
            f"That does not prove the part safe. {OVERSTATES}"
        )


def _growth_warnings(growth: DamageGrowth) -> Iterator[Caveat]:
    """Warn of segments that last under a cycle, and of damage past the end of a strain table."""
    if len(brief := np.flatnonzero(growth.segment_cycles < 1)):
        yield Code.TEARING(
            f"{len(brief)} segment(s) last under one cycle, the first at {growth.lengths[brief[0]]:g} mm. "
            "That is tearing, not fatigue; count on no life beyond that length.",
            life_factor=growth.cycles[-1] / growth.cycles[brief[0]] if growth.cycles[brief[0]] else None,
        )
    if growth.cycles_lost_beyond_tables > NOTABLE_SHARE * growth.cycles[-1]:
        yield Code.STRAIN_TABLE_ENDS_EARLY(
            "Damage reaches further ahead of the tip than the strain table. Its last amplitude was extrapolated "
            f"unchanged, which takes about {growth.cycles_lost_beyond_tables:.3g} cycles off the life."
        )


def _calibration_warning(case: Case) -> Iterator[Caveat]:
    """Warn unless the segment was calibrated for these very settings."""
    model = case.model
    used = CalibratedSegment(model.segment, case.tip_state, model.mean_stress, model.closure)
    for material in case.layers.items:
        if material.calibration is None:
            yield Code.SEGMENT_UNCALIBRATED(
                f"The segment of {model.segment:g} mm is not calibrated for {material.name}, and the life may be out "
                'many times either way. Set model.anchor to a measured growth law, or to "generic".'
            )
            continue
        other = [key for key, value in asdict(material.calibration).items() if value != getattr(used, key)]
        if other and (math.isfinite(case.span) or other != ["state"]):
            yield Code.CALIBRATION_MISMATCH(
                f"The calibration of {material.name} does not hold: it was for another {' and '.join(other)}."
            )


def _model_warnings(case: Case) -> Iterator[Caveat]:
    """Warn of the choices in `[model]` and `crack.lengths` that limit the damage method."""
    if case.lengths and (case.lengths[0] > case.path.initial > 0 or case.lengths[-1] < case.path.lengths[-2]):
        yield Code.LENGTHS_ADDED("crack.lengths does not span the path; its ends were solved too, not extrapolated.")
    if case.model.method == "neuber":
        yield Code.NEUBER_ESTIMATE(
            "Neuber's estimate overstates life: 5 to 14 times the full solve's in `striation benchmark neuber`. "
            "Use it to rank cases, never to set an inspection date."
        )
    if case.model.tip == "published":
        yield Code.PUBLISHED_TIP(
            "The published tip reproduces the papers, but its strains depend on its mesh and do not converge "
            'under refinement. Use tip = "converged" for a real part.'
        )
    if 0 < case.path.initial < FEWEST_SEGMENTS * case.path.segment:
        yield Code.BLUNT_CRACK(
            f"The initial crack is under {FEWEST_SEGMENTS} segments long, so it is modelled as a blunt notch. "
            "Use a shorter model.segment."
        )


def _elastic_tip(regime: Regime, curve: CyclicCurve | None, life: LifeCurve, tips: _Tips) -> Iterator[Caveat]:
    """Warn where the first segment is nearly elastic, as the method is then far too slow."""
    amplitude = tips.amplitude
    elastic = (
        curve.plastic_strain_at(amplitude) <= LEAST_PLASTIC_SHARE * amplitude
        if curve
        else amplitude < ELASTIC_AMPLITUDE
    )
    weights = _growth_weights(regime, len(amplitude))
    notable = (weights @ elastic > NOTABLE_CYCLES) & (tips.starts > 0)  # a smooth notch is no crack tip
    if notable.any():
        first, last = tips.starts[notable][[0, -1]]
        where = f"at {first:g} mm" if first == last else f"from {first:g} to {last:g} mm"
        least = (weights @ amplitude)[notable].min()
        harmless = ", which does no damage" if least < life.strain_amplitude[0] else ""
        size = "in the smaller cycles" if regime.cycles_per_block else f"(amplitude down to {least:.3%}{harmless})"
        yield Code.ELASTIC_TIP(f"the first segment is nearly elastic {where} {size}. {OVERSTATES}")


def _growth_weights(regime: Regime, count: int) -> Floats:
    """Weigh the kinds of cycle by roughly what each would do to a real crack."""
    kinds = regime.nominal_cycles
    weights = kinds.counts * (kinds.max_stress - kinds.min_stress) ** 3 if kinds else np.eye(count)[0]
    return np.asarray(weights / weights.sum())


def _extrapolated_curves(curve: CyclicCurve | None, life: LifeCurve, tips: _Tips) -> Iterator[Caveat]:
    """Warn where a notable share of the life rests on a material curve beyond its data."""
    low, high = life.tested_amplitudes
    beyond = {
        f"the strain-life curve extrapolated above {high:.3%}": tips.amplitude > high,
        f"the strain-life curve extrapolated past {FITTED_CYCLES[1]:.0e} cycles": tips.amplitude < low,
    }
    if curve:
        beyond[f"the cyclic curve extrapolated above {curve.data_limit:.2%}"] = tips.amplitude > curve.data_limit
    for what, where in beyond.items():
        if (share := tips.life_share[where].sum()) >= NOTABLE_SHARE:
            yield Code.CURVE_EXTRAPOLATED(f"{share:.0%} of the life rests on {what}.")


def _extrapolated_table(case: Case, source: DamageSource, starts: Floats) -> Iterator[Caveat]:
    """Warn where a strain table does not cover the crack's lengths, or its first segment."""
    lengths, nearest = source.table.crack_lengths, source.table.distances[0]
    if starts[0] < lengths[0] - 1e-9 or starts[-1] > lengths[-1] + 1e-9:
        yield Code.STRAIN_TABLE_EXTRAPOLATED(
            f"the strain table covers cracks of {lengths[0]:g} to {lengths[-1]:g} mm and is extrapolated "
            f"to cover {starts[0]:g} to {starts[-1]:g} mm. Add those lengths to it."
        )
    if case.path.segment / 2 < nearest * (1 - 1e-9):
        yield Code.STRAIN_TABLE_STARTS_LATE(
            f"the strain table starts {nearest:g} mm ahead of the tip and is extrapolated to the first "
            f"segment's centre at {case.path.segment / 2:g} mm. That understates the strain and overstates life."
        )


def _mean_stress(k: KTable | None, regime: Regime, starts: Floats) -> Iterator[Caveat]:
    """Warn of a stress ratio whose effect the damage method misses."""
    if k is None:
        return
    ratios = k.at(np.maximum(starts, k.crack_lengths[0])).ratio
    if (ratio := (_growth_weights(regime, len(ratios)) @ np.maximum(ratios, -1)).max()) > LEAST_NOTABLE_RATIO:
        yield Code.MEAN_STRESS_IGNORED(
            f"the method sees little or no mean-stress effect at R = {ratio:.2g}, but real cracks grow faster as R "
            "rises. Use model.anchor, or calibrate at this ratio."
        )
