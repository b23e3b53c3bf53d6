"""What a result holds of each regime: its share in the growth, its K, and its solved strains."""

from typing import Any

import numpy as np

from striation.analysis.cracks.part_crack import ListedK
from striation.analysis.lives.methods import Lives
from striation.analysis.recording.time_histories import time_histories
from striation.analysis.result import Loop, RegimeResult
from striation.case.regimes import BETWEEN_REGIMES
from striation.kinetics.anchored.wake import wake_loss
from striation.materials.elasticity import Floats


def regime_results(lives: Lives) -> list[RegimeResult]:
    """List the regimes, and after them the pairs between regimes if those grew the crack."""
    main, regimes, shares = lives.main, lives.main.crack.case.regimes, lives.main.life.regime_shares
    lengths = {number: table.crack_lengths for number, table in enumerate(main.strain_tables)}
    listed, histories = (
        [main.crack.listed_k(at, main.life, lengths.get(at)) for at in range(len(regimes))],
        time_histories(main),
    )
    results = [
        RegimeResult(
            name=regime.name,
            share=regime.share,
            damage_share=shares[number],
            cycles_per_block=regime.cycles_per_block,
            course=histories.get(regime.name),
            **_k_columns(listed[number]),
            **_solved_columns(lives, number),
        )
        for number, regime in enumerate(regimes)
    ]
    if shares[len(regimes)]:
        results.append(
            RegimeResult(name=BETWEEN_REGIMES, share=0, damage_share=shares[-1], **_k_columns(_widest(listed)))
        )
    return results


def _widest(listed: list[ListedK]) -> ListedK:
    """Return the highest and the lowest K of all regimes, at the first one's lengths."""
    lengths = listed[0].lengths

    def widest(tables: list[Floats | None]) -> Floats | None:
        rows = [
            [np.interp(lengths, regime.lengths, row) for row in table]
            for regime, table in zip(listed, tables, strict=True)
            if table is not None
        ]
        return np.array([np.max(rows, axis=0)[0], np.min(rows, axis=0)[1]]) if rows else None

    temperatures, k = np.ravel([regime.temperatures for regime in listed]), widest([regime.k for regime in listed])
    assert k is not None
    return ListedK(lengths, k, np.sort(temperatures)[[0, -1]], widest([regime.k_at_ends for regime in listed]))


def _k_columns(listed: ListedK) -> dict[str, Any]:
    """Adding zero turns −0.0 into 0.0."""
    columns = {"length_mm": listed.lengths, "k_max_mpa_sqrt_m": listed.k[0], "k_min_mpa_sqrt_m": listed.k[1]}
    if listed.k_at_ends is not None:
        columns |= {"k_max_ends_mpa_sqrt_m": listed.k_at_ends[0], "k_min_ends_mpa_sqrt_m": listed.k_at_ends[1]}
    if listed.k_shear is not None:
        columns["k_shear_mpa_sqrt_m"] = listed.k_shear
    return {
        name: (values + 0.0).tolist()
        for name, values in (columns | {"temperature_c": listed.temperatures.round(1)}).items()
    }


def _solved_columns(lives: Lives, number: int) -> dict[str, Any]:
    """Return a regime's strain table, equivalent ranges and stress-strain loop, as far as they were solved."""
    main, case, columns = lives.main, lives.main.crack.case, dict[str, Any]()
    if not main.strain_tables:
        return columns
    strains, solved = main.strain_tables[number], main.crack.solves.cyclic.principal(case.regimes[number])
    reach = len(solved[-1].distances) if solved else None
    columns["x_mm"] = strains.distances[:reach].round(12).tolist()
    columns["strain_amplitude"] = strains.strain_amplitude[:, :reach].tolist()
    if lives.tips:
        tips, uncracked = lives.tips.tables[number], [0.0] * int(strains.crack_lengths[0] == 0)
        loss = wake_loss(np.r_[uncracked, tips.yielding[0, :, 0]], strains.crack_lengths)
        columns["equivalent_k_range_mpa_sqrt_m"] = uncracked + tips.equivalent_range[0].round(12).tolist()
        columns["wake_loss"] = loss.round(9).tolist()
    if solved and case.model.method == "damage":
        columns["loop"] = Loop(strain=solved[-1].loop[0].tolist(), stress_mpa=solved[-1].loop[1].tolist())
    return columns
