"""From the outcomes of a run to its record."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from striation.analysis.lives.by_law import FrontOutcome
from striation.analysis.lives.methods import Lives
from striation.analysis.lives.outcome import Outcome
from striation.analysis.recording.part import describe_part
from striation.analysis.result import Comparison, Curve, Loop, MaterialResult, Record, RegimeResult
from striation.analysis.solving.fingerprint import versions
from striation.analysis.solving.solves import Solves
from striation.case.case import Case, MeshedCase, SectionCase
from striation.case.regimes import EndStress, Regime
from striation.kinetics.anchored.wake import wake_loss
from striation.materials.material import Material
from striation.materials.strain_life import LifeTable


def record(case: Case, lives: Lives, regimes: list[RegimeResult]) -> Record:
    """Without its warnings, and what follows from the life."""
    main = lives.main
    cycles, histories = main.cycles, [regime for regime in regimes if regime.cycles_per_block]
    blocks_per_cycle = histories[0].share / (histories[0].cycles_per_block or 1) if len(histories) == 1 else None
    return Record(
        version=versions()["striation"],
        title=case.title,
        method=case.model.method,
        anchor=main.anchor,
        rate_basis=main.rate_basis,
        cycles=cycles,
        stop=main.life.stop,
        warnings=[],
        years=cycles / case.cycles_per_year if cycles is not None and case.cycles_per_year else None,
        blocks=cycles * blocks_per_cycle if cycles is not None and blocks_per_cycle else None,
        initiation_cycles=main.initiation_cycles,
        segment_mm=case.path.segment if case.model.steps_damage else None,
        incubation_cycles=main.incubation_cycles,
        growth=main.growth,
        depths=main.depths,
        governing_depth_mm=main.depths[-1 - main.depth].depth_mm if main.depths else None,
        contours=main.contours,
        joints_mm=list(case.layers.edges),
        regimes=regimes,
        part=describe_part(case) if isinstance(case, SectionCase) else None,
        materials=[_material_result(case, material, regimes) for material in case.materials],
        inputs=case.inputs,
        versions=versions(),
        comparison={name: _comparison(other.delayed(main.head_start(other))) for name, other in lives.others.items()},
    )


def regime_result(case: Case, regime: Regime, lives: Lives, solves: Solves) -> RegimeResult:
    main, tips, index, solved = lives.main, lives.tips, case.regimes.index(regime), solves.cyclic.principal(regime)
    k = (
        main.k_table(regime)
        if isinstance(main, FrontOutcome) and isinstance(regime, EndStress)
        else solves.k.opening_table(regime)
    )
    table = main.strain_tables[index] if main.strain_tables else k
    assert table is not None
    columns: dict[str, Any] = {}
    if main.strain_tables:
        strains, reach = main.strain_tables[index], len(solved[-1].distances) if solved else None
        columns["x_mm"] = strains.distances[:reach].round(12).tolist()
        columns["strain_amplitude"] = strains.strain_amplitude[:, :reach].tolist()
    if k:
        cycle = k.at(table.crack_lengths)
        columns["k_max_mpa_sqrt_m"] = (cycle.k_max.max(axis=0) + 0.0).tolist()
        columns["k_min_mpa_sqrt_m"] = (cycle.k_min.min(axis=0) + 0.0).tolist()
    if solves.k.modes and regime.has_loads:
        columns["k_shear_mpa_sqrt_m"] = (solves.k.shear_at_peak(regime, table.crack_lengths) + 0.0).tolist()
    if tips:
        own, uncracked = tips[index], [0.0] * int(table.crack_lengths[0] == 0)
        columns["equivalent_k_range_mpa_sqrt_m"] = uncracked + own.equivalent_range[0].round(12).tolist()
        columns["wake_loss"] = wake_loss(np.r_[uncracked, own.yielding[0, :, 0]], table.crack_lengths).round(9).tolist()
    if solved and case.model.method == "damage":
        columns["loop"] = Loop(strain=solved[-1].loop[0].tolist(), stress_mpa=solved[-1].loop[1].tolist())
    temperatures = solves.plans[regime].temperatures(np.linspace(case.path.initial, case.path.final, 100))
    return RegimeResult(
        name=regime.name,
        share=regime.share,
        damage_share=main.damage_shares[index],
        cycles_per_block=regime.cycles_per_block,
        temperature_c=[temperatures.min().round(1), temperatures.max().round(1)],
        length_mm=table.crack_lengths.tolist(),
        **columns,
    )


def _material_result(case: Case, material: Material, regimes: Sequence[RegimeResult]) -> MaterialResult:
    """The curves that the run used, as far as their data go."""
    cyclic, lives = [], []
    for temperature, curve in (
        material.cyclic_curves.items() if case.model.steps_damage and isinstance(case, MeshedCase) else ()
    ):
        strain = np.unique(np.minimum(np.r_[0, curve.strain_intensity], curve.data_limit))
        cyclic.append(
            Curve(temperature_c=temperature, strain_amplitude=strain.tolist(), values=curve.stress_at(strain).tolist())
        )
    if case.model.steps_damage and (data := material.strain_life):
        hottest = (
            {regime.temperature_c[1] for regime in regimes} if isinstance(data, LifeTable) else {material.temperature}
        )
        for temperature in sorted(hottest):
            life = data.curve(temperature, quadratic=case.model.life_interpolation == "quadratic")
            tested = np.unique(np.clip(life.strain_amplitude, *life.tested_amplitudes))
            cycles = 1 / life.damage_per_cycle(tested)
            lives.append(Curve(temperature_c=temperature, strain_amplitude=tested.tolist(), values=cycles.tolist()))
    return MaterialResult(name=material.name, source=material.source, cyclic_curves=cyclic, life_curves=lives)


def _comparison(other: Outcome) -> Comparison:
    return Comparison(
        cycles=other.cycles, stop=other.life.stop, growth=other.growth, anchor=other.anchor, rate_basis=other.rate_basis
    )
