"""A through crack whose tips are solved, and known by their equivalent range of K."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from striation.analysis.cracks.life_curves import life_curves
from striation.analysis.cracks.section import SectionCrack
from striation.analysis.solving.plans.plan import SolvedPlan
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.strains import Strains
from striation.analysis.solving.tasks import ReferenceTask, increments_of
from striation.case.case import Case
from striation.kinetics.anchored.tips import LEAST_YIELDING, TipCycles, TipTable
from striation.kinetics.anchored.uncracked import UncrackedDamage, UncrackedRegime
from striation.kinetics.assessment.points import LoadStates
from striation.kinetics.engine.model import CrackModel, Cracks, GrowthRate
from striation.kinetics.engine.spectrum import Spectrum
from striation.kinetics.fronts.front import Front
from striation.kinetics.layers import Layers
from striation.materials.elasticity import Floats
from striation.materials.interpolation import quadratic_stencil
from striation.materials.material import Material
from striation.meshing.sections.section import StressState
from striation.solver.cracks.cycle import CyclicSolution
from striation.solver.cracks.reference_tip import equivalent_range

CHECKED_AMPLITUDES: tuple[float, ...] = (0.15, 1.2)  # of the root, where cycles correct the reference tips
LIFE_PLACES = 400  # along the path, at which the uncracked material's temperature is read


@dataclass(frozen=True, eq=False)
class SolvedTips:
    """The solutions under one level of the service loads."""

    tables: Sequence[TipTable]
    """By regime."""
    uncracked: UncrackedDamage | None

    @classmethod
    def of(cls, strains: Strains) -> "SolvedTips":
        case, plans = strains.case, strains.solves.plans.solved
        regimes = [regime for plan in plans if (regime := _uncracked_regime(plan, strains))]
        uncracked = UncrackedDamage(regimes, min(case.model.first_crack, case.path.final))
        return cls([_tip_table(plan, strains) for plan in plans], uncracked if len(regimes) == len(plans) else None)


@dataclass(frozen=True, eq=False)
class AnchoredCrack(CrackModel):
    """The elastic crack gives K and the limits. The solved tips add the yielding, and the life with no crack."""

    elastic: SectionCrack
    levels: Mapping[float, SolvedTips]
    """By a rising factor on the service loads."""

    @property
    def front(self) -> Front:
        return self.elastic.front

    @property
    def materials(self) -> Layers[Material]:
        return self.elastic.materials

    @property
    def regime_count(self) -> int:
        return self.elastic.regime_count

    @property
    def first_crack(self) -> float:
        case = self.elastic.case
        return min(case.model.first_crack, case.path.final)

    @property
    def marks(self) -> list[float]:
        return [self.first_crack, *self.elastic.marks]

    @property
    def values_per_crack(self) -> int:
        return 4 * self.elastic.values_per_crack

    @property
    def rate(self) -> GrowthRate:
        """Its growth by the case's anchors."""
        return GrowthRate(self, self.elastic.case.anchors.map(lambda named: named[1]))

    def load_states(self, sizes: Floats) -> list[LoadStates]:
        return self.elastic.load_states(sizes)

    def collapse_ratio(self, sizes: Floats) -> Floats:
        return self.elastic.collapse_ratio(sizes)

    def spectrum(self, cracks: Cracks) -> Spectrum:
        lengths, tips = cracks.sizes[:, 0], []
        for number, k in enumerate(self.elastic.k_tables):
            solved = [level.tables[number].solved_kinds(lengths) for level in self.levels.values()]
            k_range = self._at_loads([k_range for k_range, _ in solved], cracks.load)
            yielding = self._at_loads([np.moveaxis(bulk, -1, 1) + LEAST_YIELDING for _, bulk in solved], cracks.load)
            yielding = np.moveaxis(np.maximum(yielding - LEAST_YIELDING, 0), 1, -1)
            tips.append(TipCycles.of(k.at(lengths, cracks.load), k_range, yielding))
        extras = [[tip.equivalent_range, *np.moveaxis(tip.yielding, -1, 0)] for tip in tips]
        spectrum = self.elastic.spectrum_of([tip.elastic for tip in tips], extras)
        return replace(
            spectrum, tips=TipCycles(spectrum.k, spectrum.extras[0], np.moveaxis(spectrum.extras[1:], 0, -1))
        )

    def uncracked_damage(self, cracks: Cracks) -> Floats | None:
        solved = [level.uncracked for level in self.levels.values() if level.uncracked]
        if len(solved) < len(self.levels):
            return None
        lengths = cracks.sizes[:, 0]
        by_regime = zip(*(level.amplitudes(lengths) for level in solved), strict=True)
        amplitudes = [self._at_loads(levels, cracks.load) / cracks.strength for levels in by_regime]
        return np.pad(solved[0].damage(lengths, amplitudes).T, ((0, 0), (0, 1)))

    def _at_loads(self, values: Sequence[Floats], load: Floats) -> Floats:
        """Interpolate arrays of shape (kind, …, crack) to each crack's load in log-log, or scale a single level."""
        levels = np.array(list(self.levels))
        if len(levels) == 1:
            return np.asarray(values[0] * (load / levels[0]))
        kinds = min(map(len, values))  # a tiny cycle may be counted at one load and not at another
        logs = np.log(np.maximum(np.stack([level[:kinds] for level in values], axis=-1) / levels, 1e-12))
        stencil = quadratic_stencil(np.log(levels), np.log(load))
        used = logs[..., np.arange(len(load))[:, None], stencil.nodes]
        found = (used * stencil.weights).sum(axis=-1)
        bounded = np.clip(found, used[..., :2].min(axis=-1), used[..., :2].max(axis=-1))
        return np.asarray(load * np.exp(np.where(stencil.inside, bounded, found)))


def start_references(case: Case, solves: Solves) -> None:
    """Start the solves of the reference tips. They need no other solution, so they can fill an idle core."""
    path = np.linspace(case.path.initial, case.path.final, 20)
    for material in case.layers.items:
        for plan in solves.plans.solved:
            temperatures = plan.temperatures(path)
            for temperature in (temperatures.min(), temperatures.max()):
                solves.workers.start(list(_references(case, material, float(temperature))))
    solves.cyclic.start_uncracked()


def _uncracked_regime(plan: SolvedPlan, strains: Strains) -> UncrackedRegime | None:
    """Return what a regime does to the part with no crack, if that was solved."""
    if not (table := strains.uncracked(plan)):
        return None
    path = strains.case.path
    lives = life_curves(strains.case, plan, replace(path, segment=(path.final - path.initial) / LIFE_PLACES))
    return UncrackedRegime(table, lives, plan.regime.kind_shares(len(table.crack_lengths)))


def _tip_table(plan: SolvedPlan, strains: Strains) -> TipTable:
    """Read a regime's solved tips against the reference tips, for their equivalent range."""
    case, solves = strains.case, strains.solves

    def tip(solution: CyclicSolution, length: float) -> Floats:
        material, temperature = case.layers.at(length), plan.tip_temperature(solves.k.solved, length)
        references = _references(case, material, temperature)
        ladders = zip(solves.workers.run(list(references)), references.values(), strict=True)
        modulus = float(material.young_modulus.at(temperature))
        k_range = equivalent_range(solution.root_amplitude, list(ladders), modulus, case.path.segment)
        return np.append(k_range, np.array([solution.bulk_yielding, min(solution.cyclic_yielding, 1)]) + LEAST_YIELDING)

    lengths, k = [length for length in solves.cyclic.lengths if length], solves.k.table(plan.regime)
    tips = strains.by_kind(plan, tip, lengths, inner=False)
    assert k is not None
    return TipTable(k, np.array(lengths), tips[..., 0], np.maximum(tips[..., 1:] - LEAST_YIELDING, 0))


def _references(case: Case, material: Material, temperature: float) -> dict[ReferenceTask, float]:
    """Return the reference tips' task for each cyclic curve next to this temperature, with its weight.

    A solid plate's root is far narrower than its thickness, and so in plane strain.
    """
    state = StressState.PLANE_STRESS if case.tip_state == "plane-stress" else StressState.PLANE_STRAIN
    curves, checks, increments = material.cyclic_curves, CHECKED_AMPLITUDES, increments_of(case.model)
    if not case.model.anchored:  # a mere comparison saves half the work, for about 2% in K
        checks = checks[:1]
        increments = replace(increments, settling=2, measured=2 * math.ceil(increments.measured * 3 / 8))
    weights = [float(np.interp(temperature, list(curves), hat)) for hat in np.eye(len(curves))]
    return {
        ReferenceTask(curve, state, checks, increments, case.model.refinement): weight
        for curve, weight in zip(curves.values(), weights, strict=True)
        if weight
    }
