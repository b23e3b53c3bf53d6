"""Warnings for a damage life that lies outside what the method or its data support."""

from collections.abc import Iterator, Sequence

import numpy as np

from striation.analysis.lengths import ALLOWED_ERROR
from striation.case.case import Case, Regime
from striation.kinetics.damage import DamageGrowth, DamageSource
from striation.materials.elasticity import Floats
from striation.materials.life import FITTED_CYCLES, CoffinMansonBasquin

NOTABLE_SHARE = 0.01  # of the life
LEAST_PLASTIC_SHARE = 0.5  # of the first segment's amplitude
ELASTIC_AMPLITUDE = 0.004  # stands in for that rule where the material has no cyclic curve
TEMPERATURE_MARGIN = 50.0
FEWEST_SEGMENTS = 10  # in the initial crack, for its slit to pass for a crack
OVERSTATES = (
    "Here the method can overstate life twentyfold or more; use a shorter model.segment and "
    "check against measured growth rates."
)


def damage_warnings(case: Case, sources: Sequence[DamageSource], growth: DamageGrowth) -> Iterator[str]:
    yield from _growth_warnings(growth)
    yield from _model_warnings(case)
    starts = growth.lengths if growth.arrested else growth.lengths[:-1]
    amplitudes = [source.table.first_segment(starts, case.path.segment) for source in sources]
    rates = np.array([s.share * s.life.damage_per_cycle(a) for s, a in zip(sources, amplitudes, strict=True)])
    spent = np.append(np.diff(growth.cycles), 0)[: len(starts)]
    # The share of the life that each regime decides at each step.
    weights = rates / np.maximum(rates.sum(axis=0), 1e-300) * spent / max(spent.sum(), 1e-300)
    for regime, source, amplitude, weight in zip(case.regimes, sources, amplitudes, weights, strict=True):
        notes = [
            *_elastic_tip(case, source, starts, amplitude),
            *_extrapolated_curves(case, regime, source, amplitude, weight),
            *_extrapolated_table(case, source, starts),
            *_load_warnings(case, regime),
        ]
        yield from (f'Regime "{regime.name}": {note}' for note in notes)


def interpolation_warning(errors: Floats) -> Iterator[str]:
    if (error := np.abs(np.cumsum(errors)).max()) > ALLOWED_ERROR:
        yield (
            f"Interpolating between {len(errors) + 1} crack lengths may cost about {error:.0%} of the life; "
            "give more crack.lengths, or none to have them chosen."
        )


def _growth_warnings(growth: DamageGrowth) -> Iterator[str]:
    if growth.arrested:
        yield (
            f"The crack arrests at {growth.lengths[-1]:g} mm, where the first segment takes no damage. "
            f"That does not prove the part safe. {OVERSTATES}"
        )
    if len(brief := np.flatnonzero(growth.segment_cycles < 1)):
        yield (
            f"{len(brief)} segment(s) last under one cycle, the first at {growth.lengths[brief[0]]:g} mm. "
            "That is tearing, not fatigue; count on no life beyond that length."
        )
    if growth.cycles_lost_beyond_tables > NOTABLE_SHARE * growth.cycles[-1]:
        yield (
            "Damage reaches further ahead of the tip than the strain table. Its last amplitude was extrapolated "
            f"unchanged, which takes about {growth.cycles_lost_beyond_tables:.3g} cycles off the life."
        )


def _model_warnings(case: Case) -> Iterator[str]:
    if not case.stress_cycles:
        return
    if case.lengths and (case.lengths[0] > case.path.initial or case.lengths[-1] < case.path.lengths[-2]):
        yield "crack.lengths does not span the path; its ends were solved too, not extrapolated."
    if case.model.method == "neuber":
        yield (
            "Neuber's estimate overstates life: 5 to 14 times the full solve's in `striation benchmark neuber`. "
            "Use it to rank cases, never to set an inspection date."
        )
    if case.model.tip == "published":
        yield (
            "The published tip reproduces the papers, but its strains depend on its mesh and do not converge "
            'under refinement. Use tip = "converged" for a real part.'
        )
    if case.path.initial < FEWEST_SEGMENTS * case.path.segment:
        yield (
            f"The initial crack is under {FEWEST_SEGMENTS} segments long, so it is modelled as a blunt notch. "
            "Use a shorter model.segment."
        )


def _elastic_tip(case: Case, source: DamageSource, starts: Floats, amplitude: Floats) -> Iterator[str]:
    curve = case.material.cyclic_curve
    if curve:
        elastic = curve.plastic_strain_at(amplitude) <= LEAST_PLASTIC_SHARE * amplitude
    else:
        elastic = amplitude < ELASTIC_AMPLITUDE
    if elastic.any():
        first, last = starts[elastic][[0, -1]]
        where = f"at {first:g} mm" if first == last else f"from {first:g} to {last:g} mm"
        least = amplitude.min()
        harmless = ", which does no damage" if least < source.life.strain_amplitude[0] else ""
        yield f"the first segment is nearly elastic {where} (amplitude down to {least:.3%}{harmless}). {OVERSTATES}"


def _extrapolated_curves(
    case: Case, regime: Regime, source: DamageSource, amplitude: Floats, weight: Floats
) -> Iterator[str]:
    low, high = source.life.tested_amplitudes
    beyond = {
        f"the strain-life curve extrapolated above {high:.3%}": amplitude > high,
        f"the strain-life curve extrapolated past {FITTED_CYCLES[1]:.0e} cycles": amplitude < low,
    }
    if regime.load and (curve := case.material.cyclic_curve):
        beyond[f"the cyclic curve extrapolated above {curve.data_limit:.2%}"] = amplitude > curve.data_limit
    for what, where in beyond.items():
        if (share := weight[where].sum()) >= NOTABLE_SHARE:
            yield f"{share:.0%} of the life rests on {what}."


def _extrapolated_table(case: Case, source: DamageSource, starts: Floats) -> Iterator[str]:
    lengths, nearest = source.table.crack_lengths, source.table.distances[0]
    if starts[0] < lengths[0] - 1e-9 or starts[-1] > lengths[-1] + 1e-9:
        yield (
            f"the strain table covers cracks of {lengths[0]:g} to {lengths[-1]:g} mm and is extrapolated "
            f"to cover {starts[0]:g} to {starts[-1]:g} mm. Add those lengths to it."
        )
    if case.path.segment / 2 < nearest * (1 - 1e-9):
        yield (
            f"the strain table starts {nearest:g} mm ahead of the tip and is extrapolated to the first "
            f"segment's centre at {case.path.segment / 2:g} mm. That understates the strain and overstates life."
        )


def _load_warnings(case: Case, regime: Regime) -> Iterator[str]:
    material, solved = case.material, regime.load is not None
    single_temperature = solved or isinstance(material.strain_life, CoffinMansonBasquin)
    if single_temperature and abs(regime.temperature - material.temperature) > TEMPERATURE_MARGIN:
        yield (
            f"it runs at {regime.temperature:g} °C, but the {'cyclic curve' if solved else 'strain-life curve'} of "
            f"{material.name} is for {material.temperature:g} °C and is used unchanged."
        )
    if regime.load and regime.load.ratio > 0:
        yield (
            f"the method sees no mean-stress effect at R = {regime.load.ratio:g}. Real cracks grow faster as R rises "
            "at equal ΔK: in S355 steel, 2.6 times from R = 0 to 0.25."
        )
