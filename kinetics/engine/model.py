"""What the growth engine asks of a crack model, and the growth rate of a model under a law."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from striation.kinetics.assessment.points import AssessmentPoints, LoadStates
from striation.kinetics.engine.spectrum import Spectrum
from striation.kinetics.fronts.front import Front
from striation.kinetics.layers import Layers
from striation.materials.elasticity import Floats
from striation.materials.growth.law import GrowthLaw
from striation.materials.material import Material

VALUES_AT_ONCE = 500_000  # in one array, which bounds the memory that a large batch takes


@dataclass(frozen=True, eq=False)
class Cracks:
    """A batch of cracks, each in a part with its own load and strength."""

    sizes: Floats
    """(crack, point of the front)"""
    load: Floats
    """The factor on the service loads. Residual stress and single events stay as they are."""
    strength: Floats
    """The factor on the K that each rate needs, and on the strain amplitude that each life needs."""

    @classmethod
    def of(cls, sizes: Floats, load: Floats | float = 1.0, strength: Floats | float = 1.0) -> Self:
        return cls(sizes, np.full(len(sizes), load, dtype=np.float64), np.full(len(sizes), strength, dtype=np.float64))

    def __len__(self) -> int:
        return len(self.sizes)

    def __getitem__(self, chosen: Any) -> Self:
        return type(self)(self.sizes[chosen], self.load[chosen], self.strength[chosen])

    def by_point(self, values: Floats) -> Floats:
        """Repeat one value for each crack at all its points."""
        return np.repeat(values, self.sizes.shape[1])


class CrackModel(ABC):
    """A source of driving force at the points of a front. It knows no growth law and no limit."""

    @property
    @abstractmethod
    def front(self) -> Front: ...

    @property
    @abstractmethod
    def materials(self) -> Layers[Material]:
        """The materials, placed by the front's positions."""

    @property
    @abstractmethod
    def regime_count(self) -> int:
        """The number of regimes, with one more for the pairs between them."""

    @property
    def first_crack(self) -> float:
        """The length of the crack that initiation gives a part with none."""
        return 0.0

    @abstractmethod
    def spectrum(self, cracks: Cracks) -> Spectrum:
        """Count the cycles at every point of these cracks."""

    @abstractmethod
    def load_states(self, sizes: Floats) -> list[LoadStates]:
        """Return K, Lr and the temperature at every instant of each regime, under the nominal loads."""

    @abstractmethod
    def collapse_ratio(self, sizes: Floats) -> Floats:
        """Return the highest nominal load over the one at which the section collapses, or zero if that is unknown."""

    def uncracked_damage(self, cracks: Cracks) -> Floats | None:
        """Return Miner's damage per cycle of the material at each tip if it had no crack, as (crack, regime)."""
        return None

    @property
    def marks(self) -> Sequence[float]:
        """The lengths at which the driving force has its extremes or kinks, so that no step may pass over them."""
        return ()

    @property
    @abstractmethod
    def values_per_crack(self) -> int:
        """About how many numbers the largest array holds for one crack."""

    def assessment_points(self, cracks: Cracks) -> AssessmentPoints:
        return AssessmentPoints.of(self.load_states(cracks.sizes), self.materials, len(cracks)).times(
            cracks.load[:, None]
        )

    def in_parts(self, function: Callable[[Cracks], Floats], cracks: Cracks) -> Floats:
        """Apply a function whose first axis is the crack to a batch of any size."""
        size = max(VALUES_AT_ONCE // self.values_per_crack, 1)
        return np.concatenate([function(cracks[first : first + size]) for first in range(0, len(cracks), size)])


@dataclass(frozen=True, eq=False)
class GrowthRate:
    """A crack model with a growth law for each of its materials."""

    model: CrackModel
    laws: Layers[GrowthLaw]

    @property
    def incubation_cycles(self) -> float:
        return min(law.incubation_cycles for law in self.laws.items)

    def terms(self, cracks: Cracks) -> tuple[Spectrum, Floats]:
        """Return the spectrum, and the growth per cycle of all kinds as (term, kind of cycle, point)."""
        spectrum, positions = self.model.spectrum(cracks), self.model.front.positions(cracks.sizes).ravel()
        laws = tuple(
            law.with_toughness(material.toughness_at(np.asarray(spectrum.k.at_peak)))
            if material.toughness_curve
            else law
            for law, material in zip(self.laws.items, self.model.materials.items, strict=True)
        )
        layers = Layers(laws, self.laws.edges, self.laws.transition)
        return spectrum, spectrum.rate_terms(layers, positions, cracks.by_point(cracks.strength))

    def velocity(self, cracks: Cracks) -> Floats:
        """Return the change of the sizes per cycle, as (crack, point)."""

        def of_part(part: Cracks) -> Floats:
            rates = self.terms(part)[1].sum(axis=(0, 1))
            return self.model.front.velocity(part.sizes, rates.reshape(part.sizes.shape))

        return self.model.in_parts(of_part, cracks)

    def by_regime(self, cracks: Cracks) -> Floats:
        """Return how fast each regime lengthens the cracks, to any scale, as (crack, regime)."""

        def of_part(part: Cracks) -> Floats:
            (spectrum, rates), front = self.terms(part), self.model.front
            weights = np.abs(front.velocity(part.sizes, np.ones_like(part.sizes))) / front.scales(part.sizes)
            by_point = spectrum.by_regime(rates.sum(axis=0), self.model.regime_count)
            return np.asarray((by_point.reshape(-1, *part.sizes.shape) * weights).sum(axis=-1).T)

        return self.model.in_parts(of_part, cracks)
