"""Fitting the damage method's segment length to measured rates."""

from typing import Any

import numpy as np

from striation.analysis.calibration.measured import Measured
from striation.analysis.calibration.result import Calibration, rate_points, record_fields
from striation.analysis.solving.tasks import FEW_INCREMENTS, CycleTask, KTask, TipMesh, increments_of
from striation.analysis.solving.workers import Workers
from striation.analysis.validity.codes import warning_fields
from striation.analysis.validity.fits import residual_warnings, segment_warnings
from striation.case.case import Case, SectionCase
from striation.errors import InputError
from striation.kinetics.damage.steady_growth import SteadyGrowth, best_segment, climb_ladder, matching_segment
from striation.kinetics.laws.table_rates import Rate
from striation.materials.elasticity import Floats
from striation.materials.growth.fitting import Rates, geometric_mean
from striation.materials.growth.law import MM_PER_M, KCycle
from striation.materials.mean_stress import damaging_amplitude
from striation.materials.solid import Solids
from striation.meshing.sections.section import StressState
from striation.meshing.sections.shapes import edge_crack_plate
from striation.solver.cracks.cycle import CyclicSolution
from striation.solver.loads.kinds import LoadCycle

SEGMENTS = np.geomspace(0.002, 1, 2001)
NEAR, MARGIN = 200, 80  # counts of SEGMENTS: the fine window around a rough guess, and the margin inside it
MOST_RATIOS = 8
LONG_CRACK = 20_000.0  # in segments of 1 mm


def fit_segment(case: Case, measured: Measured, fixed: bool, workers: Workers) -> Calibration:
    """Find the segment length at which the damage method reproduces the measured rates, or the lives of records.

    With `fixed`, nothing is fitted: the case's segment length is only compared with the measurements.
    """
    material, model, rates, records = case.layers.at(case.path.initial), case.model, measured.rates, measured.records
    curve, solvable = (
        material.curve_near(case.regimes[0].temperature),
        (model.method, model.tip) == ("damage", "converged"),
    )
    if not (isinstance(case, SectionCase) and curve and material.strain_life and solvable):
        raise case.origin.error(
            "", "a segment is calibrated on a meshed case of the damage method with the converged tip"
        )
    if case.tip_state == "3d":
        raise case.origin.error("geometry.state", "a segment is calibrated in plane strain or plane stress; choose one")
    if len(ratios := np.unique(rates.ratio)) > MOST_RATIOS:
        raise InputError(f"the points have {len(ratios)} stress ratios; round them to {MOST_RATIOS} or fewer")
    rows = list(zip(rates.k_range.tolist(), rates.ratio.tolist(), strict=True))

    def predict(segments: Floats, rough: bool = False) -> tuple[dict[float, SteadyGrowth], Floats]:
        """Return the steady growth curve at each stress ratio, and the rates in m per cycle as (point, segment)."""
        curves = dict[float, SteadyGrowth]()
        for ratio in ratios.tolist():
            k_ranges = records.cycle(records.ends).whole_range if records else rates.k_range[rates.ratio == ratio]
            span = k_ranges.min() / segments[-1] ** 0.5, k_ranges.max() / segments[0] ** 0.5
            curves[ratio] = _solve_steady_growth(case, ratio, *span, rough, workers)
        found = [curves[ratio].rate(np.full(len(segments), k), segments) for k, ratio in rows]
        return curves, np.array(found) / MM_PER_M

    segments = np.array([model.segment]) if fixed else SEGMENTS
    if not (fixed or records) and (guess := best_segment(predict(SEGMENTS, rough=True)[1], rates.rate)) is not None:
        near = SEGMENTS[max(guess - NEAR, 0) : guess + NEAR]
        if MARGIN <= (best_segment(predict(near)[1], rates.rate) or 0) < len(near) - MARGIN:
            segments = near
    curves, predicted = predict(segments)

    def rate_by(segment: float) -> Rate:
        """Return the growth law of this segment length, which takes the curve of the nearest solved stress ratio."""

        def rate(cycle: KCycle) -> Floats:
            nearest = np.abs(cycle.ratio[0] - ratios[:, None]).argmin(axis=0)
            every = np.array([curve.rate(cycle.whole_range[0], segment) for curve in curves.values()])
            return np.nan_to_num(np.take_along_axis(every, nearest[None], axis=0), nan=segment)

        return rate

    best = 0 if fixed else best_segment(predicted, rates.rate)
    if records and best is not None and not fixed:
        best = matching_segment(best, len(segments), lambda at: geometric_mean(records.speeds(rate_by(segments[at]))))
    if best is None:
        raise _no_segment_fits(predicted, rates)
    if np.isnan(predicted[:, best]).any():
        raise InputError("at some of these ΔK a segment lasts under one cycle; check their unit, or leave them out")
    segment = float(f"{segments[best]:.4g}")
    tips = np.array([curves[ratio].amplitudes(np.array([k]), segment)[0, 0] for k, ratio in rows])
    plastic_shares = np.maximum(curve.plastic_strain_at(tips) / tips, 0)
    table = {"segment": segment, "state": case.tip_state, "mean_stress": model.mean_stress, "closure": model.closure}
    found: dict[str, Any] = {} if fixed else {"calibration": table}
    return Calibration(
        fit="none" if fixed else "segment",
        segment_mm=segment,
        material=found,
        points=rate_points(rates, predicted[:, best], plastic_shares),
        **record_fields(records, rate_by(segment), is_law=False),
        **warning_fields(
            [*measured.caveats, *residual_warnings(rates, predicted[:, best]), *segment_warnings(case, plastic_shares)]
        ),
    )


def _solve_steady_growth(
    case: Case, ratio: float, lowest: float, highest: float, rough: bool, workers: Workers
) -> SteadyGrowth:
    """Solve a long edge crack elastoplastically at levels of ΔK/√h from `lowest` to `highest`.

    The material, stress state and model options are the case's, and the temperature is that of its first regime.
    """
    material, model, temperature = case.layers.at(case.path.initial), case.model, case.regimes[0].temperature
    solids, section = (
        Solids((material.solid,)),
        edge_crack_plate(2 * LONG_CRACK, 8 * LONG_CRACK, StressState(case.tip_state)),
    )
    (unit_k,) = workers.run(
        [KTask(section, LONG_CRACK, solids.elastic(), LoadCycle.of_end_stress(1, 0, temperature), 1)]
    )
    mesh, solved = TipMesh(section, LONG_CRACK, "converged", 1.0, model.refinement, ()), list[CyclicSolution]()

    increments = FEW_INCREMENTS if rough else increments_of(model)

    def solve(levels: Floats) -> list[Floats]:
        peaks = (levels / (1 - ratio) / unit_k[0]).tolist()
        cycles = [LoadCycle.of_end_stress(peak, ratio * peak, temperature) for peak in peaks]
        solved[:] = workers.run([CycleTask(mesh, solids, cycle, increments, model.closure) for cycle in cycles])
        return [
            damaging_amplitude(
                model.mean_stress, solution.strain_amplitude, solution.stress_extremes, material, temperature
            )
            for solution in solved
        ]

    levels, amplitudes = climb_ladder(lowest, highest, material.elasticity.young_modulus, solve, 1 + rough)
    distances, near = solved[0].distances, solved[0].distances < LONG_CRACK / 10
    assert material.strain_life is not None
    life = material.strain_life.curve(temperature, quadratic=model.life_interpolation == "quadratic")
    return SteadyGrowth(levels, np.log(np.maximum(amplitudes, 1e-12)).T[near], np.gradient(distances)[near], life)


def _no_segment_fits(predicted: Floats, rates: Rates) -> InputError:
    """Build the error that compares the rates within the method's reach with the one measured at the median ΔK."""
    middle = int(np.argsort(rates.k_range)[len(rates.rate) // 2])
    reached = predicted[middle][predicted[middle] > 0]
    reach = f"from {reached.min():.2g} to {reached.max():.2g} m per cycle" if len(reached) else "no rate at all"
    return InputError(
        f"no segment from {SEGMENTS[0]:g} to {SEGMENTS[-1]:g} mm fits: at ΔK = {rates.k_range[middle]:g} MPa·√m and "
        f"R = {rates.ratio[middle]:g} they give {reach}, against {rates.rate[middle]:.2g} measured. "
        'Check the units; or use `--fit generic` with model.anchor = "generic", which needs no segment'
    )
