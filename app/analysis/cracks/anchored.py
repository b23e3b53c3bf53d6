"""A through crack whose tips are solved, and known by their equivalent range of K."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from striation.analysis.cracks.section import SectionCrack
from striation.analysis.cracks.solved_tips import SolvedTips
from striation.kinetics.anchored.tips import LEAST_YIELDING, TipCycles
from striation.kinetics.assessment.points import LoadStates
from striation.kinetics.engine.model import CrackModel, Cracks, GrowthRate
from striation.kinetics.engine.spectrum import Spectrum
from striation.kinetics.fronts.front import Front
from striation.kinetics.layers import Layers
from striation.materials.elasticity import Floats
from striation.materials.interpolation import quadratic_stencil
from striation.materials.material import Material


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
