"""What a result holds of a flaw."""

import numpy as np

from striation.analysis.flaws.life import FlawOutcome
from striation.analysis.lives.methods import Lives
from striation.analysis.recording.assessment import flaw_assessment
from striation.analysis.recording.record import record
from striation.analysis.result import Flaw, Record, RegimeResult
from striation.case.case import FlawCase
from striation.case.regimes import BETWEEN_REGIMES
from striation.kinetics.flaws.weights import weights

LISTED_LENGTHS = 7


def flaw_record(case: FlawCase, lives: Lives, main: FlawOutcome) -> Record:
    faces, joints = [-case.mouth_depth, case.wall.thickness - case.mouth_depth], np.array(case.wall_layers.edges)
    own = {
        "flaw": Flaw(shape=case.shape, plane=case.wall.plane, faces_mm=faces),
        "joints_mm": (joints - case.mouth_depth).tolist(),
        "assessment": flaw_assessment(case, main),
    }
    return record(case, lives, _regimes(case, main)).model_copy(update=own)


def _regimes(case: FlawCase, main: FlawOutcome) -> list[RegimeResult]:
    """With the elastic K at a few steps. The pairs between regimes have the extremes of all."""
    lengths, loading = main.life.lengths, main.model.limits.loading
    steps = np.unique(np.searchsorted(lengths, np.linspace(lengths[0], lengths[-1], LISTED_LENGTHS)))
    flaws = main.track[steps]
    cells, extremes = weights(flaws, loading.edges), []
    for own in loading.regimes:
        k = own.by_instant(own.k(own.service, cells, loading.wetted(flaws, cells))) + (cells @ own.resting)[..., None]
        near = flaws.opens_far | (flaws.embedded & (k[:, 1].max(axis=-1) > k[:, 0].max(axis=-1)))
        k = np.stack([np.where(near[:, None], k[:, 1], k[:, 0]), k[:, 2]])
        extremes.append([k.max(axis=-1), k.min(axis=-1)])
    temperatures = [own.temperature[:, loading.cells(main.track).ravel()] for own in loading.regimes]
    rows = [(own.name, own.share, own.cycles_per_block) for own in case.regimes]
    if main.damage_shares[-1]:
        rows.append((BETWEEN_REGIMES, 0.0, None))
        extremes.append([np.max(extremes, axis=0)[0], np.min(extremes, axis=0)[1]])
        temperatures.append(np.vstack(temperatures))
    return [
        RegimeResult(
            name=name,
            share=share,
            damage_share=damage,
            cycles_per_block=block,
            temperature_c=[temperature.min().round(1), temperature.max().round(1)],
            length_mm=flaws.length.tolist(),
            k_max_mpa_sqrt_m=(high[0] + 0.0).tolist(),
            k_min_mpa_sqrt_m=(low[0] + 0.0).tolist(),
            k_max_ends_mpa_sqrt_m=(high[1] + 0.0).tolist(),
            k_min_ends_mpa_sqrt_m=(low[1] + 0.0).tolist(),
        )
        for (name, share, block), damage, (high, low), temperature in zip(
            rows, main.damage_shares, extremes, temperatures, strict=False
        )
    ]
