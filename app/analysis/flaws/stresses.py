"""The stress of the uncracked part across a flaw's wall."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, reduce

import numpy as np

from striation.analysis.solving.plans.logged import LogPlan
from striation.analysis.solving.plans.plan import LoadedPlan
from striation.analysis.solving.plans.plans import Plans
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.tasks import TipMesh, WallTask, YieldingWallTask
from striation.case.case import FlawCase
from striation.case.regimes import EndStress
from striation.kinetics.flaws.cells import cell_edges, cell_means, surviving
from striation.kinetics.flaws.loading import MinorCycles, WallLoading, WallStress
from striation.kinetics.flaws.yielding import Yielding
from striation.materials.elasticity import Floats
from striation.materials.material import Material
from striation.meshing.sections.section import StressState
from striation.solver.loads.kinds import LoadCycle, Residual, Tension
from striation.solver.tensors import SQRT2, von_mises

NOTABLE_YIELDING = 0.02  # the plastic part of the strain from which a cycle is solved elastoplastically


class WallSolves:
    def __init__(self, case: FlawCase, solves: Solves) -> None:
        self.case, self._solves, plans = case, solves, solves.plans.loaded
        radius = case.section.boundary[0].radius
        finest = min(case.path.initial / 30, case.wall.thickness / 1000, radius / 50)
        self.edges = cell_edges(case.wall.thickness, finest, case.centre, case.wall_layers.edges)
        self._middles = (self.edges[1:] + self.edges[:-1]) / 2
        self._lengths, self._normal = case.lengths_at(self._middles), case.opening_component
        solves.workers.start(
            [
                self._task(own)
                for plan in plans
                for own in (plan.k_instants()[0], plan.largest.primary.by_unit[0])
                if len(own.values)
            ]
        )
        self._solved = {plan: self._by_weights(*plan.k_instants()) for plan in plans}
        self._tensors = [plan.by_instant(own) for plan, own in self._solved.items()]
        self._residuals = [self._residual(plan) for plan in plans]
        self._regimes = [self._regime(plan, tensors) for plan, tensors in zip(plans, self._tensors, strict=True)]

    @property
    def elastic(self) -> WallLoading:
        regimes = [
            replace(own, resting=own.resting + res) for own, res in zip(self._regimes, self._residuals, strict=True)
        ]
        hottest = max(float(own.temperature.max()) for own in regimes)
        curves = self.case.wall_layers.map(lambda material: material.curve_near(hottest))
        return WallLoading(self.edges, regimes, paired=bool(self.case.model.pair_regimes), curves=curves)

    def loading(self, loads: Sequence[float] = (1.0,)) -> WallLoading:
        """With the yielding under these rising factors on the service loads."""
        yielding = {load: self._yielding(load) for load in loads}
        nominal = [own for own in yielding[min(loads, key=lambda load: abs(load - 1))] if own]
        plastic = np.max([np.abs(own.plastic).max(axis=0) for own in nominal] or [0 * self._middles], axis=0)
        least = np.min(
            [self.instants(number)[..., self._normal].min(axis=0) for number in range(len(self._regimes))], axis=0
        )
        regimes = [
            replace(own, resting=own.resting + surviving(residual, plastic, least, self.yield_stresses))
            for own, residual in zip(self._regimes, self._residuals, strict=True)
        ]
        return replace(self.elastic, regimes=regimes, yielding=yielding)

    def instants(self, regime: int, load: float = 1.0) -> Floats:
        """The elastic stress without the residual one, as (instant, cell, component)."""
        service, resting = self._tensors[regime][:-1], self._tensors[regime][-1]
        return np.asarray(
            load * np.moveaxis(self._regimes[regime].by_instant(np.moveaxis(service, 0, -1)), -1, 0) + resting
        )

    @cached_property
    def yield_stresses(self) -> Floats:
        """By cell; infinite where unknown."""
        layers = self.case.wall_layers
        return np.array([material.yield_stress or math.inf for material in layers.items])[layers.index(self._middles)]

    def unmodelled_yielding(self) -> list[Material]:
        """Those that pass their yield stress, and have no cyclic curve."""
        layers, highest = (
            self.case.wall_layers,
            np.max([self._highest(own, 1.0) for own in range(len(self._regimes))], axis=0),
        )
        passed = layers.index(self._middles)[highest > self.yield_stresses]
        return [material for material in dict.fromkeys(layers.items[at] for at in passed) if not material.cyclic_curves]

    def shear_share(self, depth: float) -> float:
        """The largest range of shear on the flaw's plane over that of the normal stress, in the mean to this depth."""
        if self.case.section.symmetric or self.case.wall.plane == "axial":
            return 0.0
        widths = np.diff(np.minimum(self.edges, depth))
        ranges = np.max([np.ptp(widths @ self.instants(own), axis=0) for own in range(len(self._regimes))], axis=0)
        return float(ranges[3] / SQRT2 / max(ranges[1], 1e-9))

    def _highest(self, regime: int, load: float) -> Floats:
        return np.asarray(von_mises(self.instants(regime, load)).max(axis=0))

    def _yields(self, regime: int, load: float) -> bool:
        layers, stress = self.case.wall_layers, self._highest(regime, load)
        for number, material in enumerate(layers.items):
            curve = material.curve_near(float(self._regimes[regime].temperature.max()))
            highest = stress[layers.index(self._middles) == number].max(initial=0)
            if (
                curve
                and curve.plastic_strain_at(strain := highest / (3 * curve.elasticity.shear_modulus))
                > NOTABLE_YIELDING * strain
            ):
                return True
        return False

    def _yielding(self, load: float) -> list[Yielding | None]:
        """Regimes that are paired follow each other in one cycle."""
        plans = self._solves.plans.loaded if load == 1 else Plans(self.case.times(load), self._solves.workers).loaded
        numbers = range(len(plans))
        groups = [list(numbers)] if self.case.model.pair_regimes else [[number] for number in numbers]
        groups = [group for group in groups if any(self._yields(number, load) for number in group)]
        cycles = [reduce(LoadCycle.followed_by, (plans[number].representative for number in group)) for group in groups]
        free = [
            replace(own, values=own.values * [not isinstance(one, Residual) for one in own.loads]) for own in cycles
        ]
        solved = self._solves.workers.run([YieldingWallTask(self._task(cycle)) for cycle in free])
        found: dict[int, Yielding] = {}
        for group, (stress, plastic) in zip(groups, solved, strict=True):
            elastic = np.vstack([self.instants(number, load) for number in group])
            found |= dict.fromkeys(group, Yielding(*(own[..., self._normal] for own in (elastic, stress, plastic))))
        return [found.get(number) for number in numbers]

    def _task(self, cycle: LoadCycle) -> WallTask:
        case, section = self.case, self.case.section.flat(StressState.PLANE_STRESS)
        spacing = min(max(case.path.initial / 2, section.span / 500), section.span / 40)
        mesh = TipMesh(section, 0.0, "converged", float(f"{spacing:.1g}"), case.model.refinement, cycle.heated_edges)
        return WallTask(mesh, case.solids, cycle, section.places(self._lengths))

    def _by_weights(self, cycle: LoadCycle, weights: Floats) -> Floats:
        if not len(cycle.values):
            return np.zeros((len(weights), len(self._middles), 4))
        return np.asarray(np.tensordot(weights, self._solves.workers.run([self._task(cycle)])[0], 1))

    def _regime(self, plan: LoadedPlan, tensors: Floats) -> WallStress:
        regime, cycle, (*service, resting) = plan.regime, plan.largest, tensors[..., self._normal]
        temperature, stress = plan.temperatures(self._lengths), np.array(service)
        if isinstance(regime, EndStress):
            return WallStress(stress, stress, resting, np.zeros(1), temperature, regime.passes, regime.cycles)
        on_ends = [load for load in cycle.loads if not isinstance(load, Residual)] == [Tension()]
        peak = cycle.values[:, cycle.loads.index(Tension())].max() if on_ends else math.nan
        primary = self._by_weights(*cycle.primary.by_unit)[..., self._normal]
        return WallStress(
            stress,
            primary,
            resting,
            cycle.face_pressure,
            temperature,
            plan.passes,
            None,
            peak,
            plan.continuous,
            self._minor(plan) if isinstance(plan, LogPlan) else None,
        )

    def logged(self, plan: LogPlan) -> tuple[Floats, Floats]:
        """The service stress as (instant, cell) and the pressure on the faces, at a log's solved instants."""
        cycle, weights = plan.k_instants()
        return self._solved[plan][:-1, :, self._normal], (weights @ cycle.face_pressure)[:-1]

    def _minor(self, plan: LogPlan) -> MinorCycles | None:
        if plan.key.minor is None or not plan.key.minor[1].size:
            return None
        (ends, counts), (stress, pressure) = plan.key.minor, self.logged(plan)
        weights = plan.states.weights(ends.ravel()).reshape(*ends.shape, -1)
        return MinorCycles(weights @ stress, weights @ pressure, counts)

    def _residual(self, plan: LoadedPlan) -> Floats:
        section = self.case.section

        def profile(depths: Floats) -> Floats:
            x = section.profile_x(section.places(self.case.lengths_at(depths)))
            return np.asarray(sum((load.at(x) for load, _ in plan.regime.loads if isinstance(load, Residual)), 0 * x))

        return cell_means(self.edges, profile)
