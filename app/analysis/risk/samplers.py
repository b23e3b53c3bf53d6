"""Each method's lives for a batch of Monte Carlo samples, from solutions at a few levels of the service loads."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from striation.analysis.cracks.anchored import AnchoredCrack
from striation.analysis.cracks.part_crack import PartCrack
from striation.analysis.cracks.section import SectionCrack
from striation.analysis.cracks.solved_tips import SolvedTips
from striation.analysis.cracks.through import ThroughCrack
from striation.analysis.lives.by_anchor import settled_budget
from striation.analysis.lives.by_damage import Sources, damage_sources, stepped_in_worst_order
from striation.analysis.lives.outcome import Outcome
from striation.analysis.lives.pairing import with_solved_pairs
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.strains import Strains
from striation.kinetics.damage.length_errors import AMPLITUDE_POWER
from striation.kinetics.damage.stepping import DamageSource
from striation.kinetics.engine.growth import SAMPLE_STEP, end_of_path, grow
from striation.kinetics.engine.limits import Collapse, Limits
from striation.kinetics.engine.model import Cracks, GrowthRate
from striation.kinetics.engine.track import is_stalled
from striation.kinetics.risk.sampling import solved_loads
from striation.materials.elasticity import Floats
from striation.materials.interpolation import interpolate, quadratic_stencil

MOST_BEND = 0.7  # in the power of the load that the tip's strain follows


@dataclass(frozen=True, eq=False)
class Sampler:
    """As it stands, that of the methods which the growth engine integrates."""

    rate: GrowthRate
    limits: Limits

    def lives(self, cracks: Cracks) -> Floats:
        """Return the cycles to each crack's stop, which are infinite for an arrest."""
        return grow(self.rate, self.limits, cracks, SAMPLE_STEP).lives

    def known_lives(self, cracks: Cracks) -> Floats:
        """Look only at the start: return 0 for a crack past a limit, infinity for one that cannot grow, else NaN."""
        front = self.rate.model.front
        cracks = replace(cracks, sizes=front.recharacterised(cracks.sizes))
        failed = np.any([limit.utilisation(cracks) >= 1 for limit in self.limits.along(front)], axis=0)
        return np.where(failed, 0, np.where(self._never_grows(cracks), np.inf, np.nan))

    def _never_grows(self, cracks: Cracks) -> np.ndarray | bool:
        return self.rate.model.uncracked_damage(cracks[:1]) is None and is_stalled(self.rate.velocity(cracks))


@dataclass(frozen=True, eq=False)
class DamageSampler(Sampler):
    crack: PartCrack
    levels: Mapping[float, Sources]
    """By a rising factor on the service loads."""

    def lives(self, cracks: Cracks) -> Floats:
        ends, lives = end_of_path(self.crack.front, self.limits, cracks)[0], np.zeros(len(cracks))
        for at in np.flatnonzero(ends > cracks.sizes[:, 0]):
            path = replace(self.crack.case.path, initial=float(cracks.sizes[at, 0]), final=float(ends[at]))
            growth = stepped_in_worst_order(path, self._sources(cracks.load[at], cracks.strength[at]))
            lives[at] = np.inf if growth.arrested else growth.cycles[-1]
        return lives

    def _never_grows(self, cracks: Cracks) -> bool:
        return False

    def _sources(self, load: float, strength: float) -> Sources:
        """Interpolate the amplitudes to a load in log-log. From one level they follow its square, as at a small tip."""
        levels = list(self.levels)
        stencil = quadratic_stencil(np.log(levels), np.log([load]))
        factor = ((load / levels[0]) ** 2 if len(levels) == 1 else 1) / strength

        def between(kind: Sequence[DamageSource]) -> DamageSource:
            logs = np.log(np.maximum([kind[node].table.strain_amplitude for node in stencil.nodes[0]], 1e-12))
            amplitude = factor * np.exp(np.tensordot(stencil.weights[0], logs, 1))
            return replace(kind[0], table=replace(kind[0].table, strain_amplitude=amplitude))

        # A tiny cycle inside a pass may be counted at one load and not at another.
        by_regime = zip(*(sources.values() for sources in self.levels.values()), strict=True)
        found = [list(map(between, zip(*kinds, strict=False))) for kinds in by_regime]
        return dict(zip(self.levels[levels[0]], found, strict=True))


def sampler_for(main: Outcome, shortest: float, loads: Floats) -> Sampler:
    """Solve what the case's method needs for cracks from this length under these loads. Retardation is left out."""
    crack, model = main.crack, main.crack.case.model
    unpaired = replace(
        crack.case, regimes=tuple(replace(r, paired_share=0.0) for r in crack.case.regimes if not r.is_pairs)
    )
    crack = (replace(crack, case=unpaired) if crack.case.regimes[-1].is_pairs else crack).for_samples(shortest, loads)
    limits = Limits(main.limits.final, crack.limits)
    if not model.steps_damage:
        return Sampler(crack.rate(model.method), limits)
    through = cast(ThroughCrack, with_solved_pairs(crack) if model.pair_regimes else crack)
    levels = _solved_levels(through, main, loads)
    if model.anchored:
        tips = {load: SolvedTips.of(strains) for load, strains in levels.items()}
        return Sampler(AnchoredCrack(cast(SectionCrack, through), tips).rate, limits)
    sources = [damage_sources(strains, through.case.path) for strains in levels.values()]
    return DamageSampler(through.any_rate, limits, through, dict(zip(levels, _on_one_grid(sources), strict=True)))


def _solved_levels(crack: ThroughCrack, main: Outcome, loads: Floats) -> dict[float, Strains]:
    """Solve the tips at three loads, or at five where those will not do, as near general yielding."""
    lengths = crack.tip_lengths_beside(main.crack.solves.cyclic.lengths)

    def level(load: float) -> Strains:
        case = replace(crack.case.times(load), lengths=lengths)
        loaded = replace(crack, case=case, solves=Solves.of(case, crack.solves.workers))
        loaded.solves.k.add(crack.solves.k.lengths)
        loaded.solve_tips(path := crack.ending([Collapse(crack)], load)[0], lengths)
        strains = Strains(case, loaded.solves, main.depth)
        if case.solves_roughly_first:
            settled_budget(cast(SectionCrack, loaded), Limits(path.final), strains)
        return strains

    def tip_strains(strains: Strains) -> Floats:
        if not strains.case.model.anchored:
            return np.array([strains.tables(regime)[0].strain_amplitude[0, 0] for regime in strains.case.regimes])
        tips = SolvedTips.of(strains)
        rate = AnchoredCrack(
            cast(SectionCrack, replace(crack, case=strains.case, solves=strains.solves)), {1: tips}
        ).rate
        return np.asarray(rate.velocity(Cracks.of(tips.tables[0].crack_lengths[:1, None]))[0] ** AMPLITUDE_POWER)

    carried = 0.997 / max(float(crack.collapse_ratio(crack.start.sizes)[0]), 1e-9)
    factors = solved_loads(loads, np.inf if carried > 0.99 * loads.max() else carried)
    levels = {load: level(load) for load in factors}
    if _bent(factors, np.array([tip_strains(strains) for strains in levels.values()])):
        levels |= {load: level(load) for load in np.sqrt(np.multiply(factors[1:], factors[:-1])).round(3).tolist()}
    return dict(sorted(levels.items()))


def _bent(loads: Sequence[float], strains: Floats) -> bool:
    """Tell whether strains, given as (load, …), are so far from a power of the load that three loads will not do."""
    powers = np.diff(np.log(strains[:, np.all(strains > 0, axis=0)]), axis=0) / np.diff(np.log(loads))[:, None]
    return len(powers) > 1 and bool(np.any(np.ptp(powers, axis=0) > MOST_BEND))


def _on_one_grid(levels: Sequence[Sources]) -> list[Sources]:
    """Put every level's tables on the lengths and distances of the lightest, whose section stands furthest."""

    def moved(source: DamageSource, like: DamageSource) -> DamageSource:
        table, grid = source.table, like.table
        rows = interpolate(table.crack_lengths, table.at_distances(grid.distances).T, grid.crack_lengths).T
        return replace(source, table=replace(grid, strain_amplitude=rows))

    return [
        {
            regime: list(map(moved, kinds, first))
            for (regime, kinds), first in zip(level.items(), levels[0].values(), strict=True)
        }
        for level in levels
    ]
