"""The stress of the uncracked part across a flaw's wall, elastic and after yielding."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, reduce

import numpy as np

from striation.analysis.solving.limit_loads import hottest_in_wall, load_over_limit
from striation.analysis.solving.plans.logged import LogPlan
from striation.analysis.solving.plans.plan import LoadedPlan
from striation.analysis.solving.plans.plans import Plans
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.tasks import TipMesh, WallTask, YieldingWallTask
from striation.case.case import FlawCase
from striation.kinetics.flaws.cells import cell_edges, cell_means, surviving
from striation.kinetics.flaws.loading import WallLoading
from striation.kinetics.flaws.wall import Flaws
from striation.kinetics.flaws.wall_stress import MinorCycles, WallStress
from striation.kinetics.flaws.weights import SKIN
from striation.kinetics.flaws.yielding import Yielding
from striation.materials.elasticity import Floats
from striation.materials.material import Material
from striation.meshing.sections.section import StressState
from striation.solver.loads.kinds import LoadCycle, Residual
from striation.solver.tensors import SQRT2, von_mises

NOTABLE_YIELDING = 0.02  # the plastic part of the strain from which a cycle is solved elastoplastically
SINGULAR_MEAN = 0.27  # of a cell at a corner: where a stress that goes as r^−⅓ to r^−½ has its mean


class WallSolves:
    def __init__(self, case: FlawCase, solves: Solves) -> None:
        self.case, self._solves, self._plans = case, solves, solves.plans.loaded
        self.edges = cell_edges(case.wall.thickness, case.finest_cell, case.centre, case.wall_layers.edges)
        """The depths between the cells."""
        self._middles = (self.edges[1:] + self.edges[:-1]) / 2
        if case.at_sharp_corner:
            self._middles[0] = SINGULAR_MEAN * self.edges[1]
        self._lengths, self._normal = case.lengths_at(self._middles), case.opening_component
        cycles = [cycle for plan in self._plans for cycle in (plan.k_instants()[0], plan.largest.primary.by_unit[0])]
        solves.workers.start([self._task(cycle) for cycle in cycles if len(cycle.values)])
        self._solved = {plan: self._by_weights(*plan.k_instants()) for plan in self._plans}
        self._tensors = [plan.by_instant(tensors) for plan, tensors in self._solved.items()]
        self._residuals = [self._residual(plan) for plan in self._plans]
        self._regimes = [self._regime(plan, tensors) for plan, tensors in zip(self._plans, self._tensors, strict=True)]

    @cached_property
    def elastic(self) -> WallLoading:
        """The loading of a wall that does not yield, which is also what the standards assess."""
        hottest = max(float(regime.temperature.max()) for regime in self._regimes)
        curves = self.case.wall_layers.map(lambda material: material.curve_near(hottest))
        return WallLoading(self._with_residuals(self._residuals), curves, self.case.rates_by_temperature)

    def loading(self, loads: Sequence[float], single_events: Sequence["WallSolves"]) -> WallLoading:
        """Add the wall's yielding under these rising factors on the service loads, and under the single events.

        Yielding under any of them also wipes out compressive residual stress.
        """
        yielding = {load: self._yielding(load) for load in loads}
        events = [cycle for event in single_events for cycle in event._yielding(1.0) if cycle]
        nominal = [*filter(None, yielding[min(loads, key=lambda load: abs(load - 1))]), *events]
        plastic = np.max([np.abs(cycle.plastic).max(axis=0) for cycle in nominal] or [0 * self._middles], axis=0)
        least = np.min([walls._instants[..., self._normal].min(axis=0) for walls in (self, *single_events)], axis=0)
        residuals = [surviving(residual, plastic, least, self._cell_strengths) for residual in self._residuals]
        return replace(self.elastic, regimes=self._with_residuals(residuals), yielding=yielding, single_events=events)

    @cached_property
    def strengths(self) -> list[float]:
        """The mean yield stress across the wall in each regime, which is infinite if a material has none."""
        layers, thickness = self.case.wall_layers, self.case.wall.thickness
        if not all(material.flow_stress for material in self.case.materials):
            return [math.inf] * len(self._plans)
        shares = np.diff([0, *layers.edges, thickness]) / thickness
        temperatures = map(hottest_in_wall, self._plans)
        return [float(shares @ [m.yield_stress_at(hottest) or 0 for m in layers.items]) for hottest in temperatures]

    @cached_property
    def uncracked_lr(self) -> list[Floats]:
        """Lr of the whole part with no flaw, by regime and instant."""
        if math.inf in self.strengths:
            return [np.zeros(1)] * len(self._plans)
        if self.case.is_layered_plate:
            # An even load on the end would only tear a soft layer there. In a long plate the layers share it.
            no_flaw = Flaws.of(self.case.wall, np.full(1, 1e-9), np.full(1, 1e-9), None)
            by_regime = zip(self._regimes, self.strengths, strict=True)
            return [stress.reference_stress(no_flaw, self.edges)[0] / strength for stress, strength in by_regime]
        return [ratios[:, 0] for ratios in load_over_limit(self._plans, [0.0], self._solves.workers)]

    @property
    def carried_load(self) -> float:
        """The factor on the service loads at which the part collapses even with no flaw."""
        return self.case.collapse_lr / max(*(float(lr.max()) for lr in self.uncracked_lr), 1e-30)

    def unmodelled_yielding(self) -> dict[Material, bool]:
        """Find the materials that yield but have no cyclic curve, and whether each yields in compression or both ways.

        At a sharp corner the elastic stress has no bound, so a zone under a tenth of the flaw's depth does not count.
        """
        layers, stress, strength = self.case.wall_layers, self._instants, self._cell_strengths
        passed = von_mises(stress) > strength
        spread = von_mises(stress - stress[stress[..., self._normal].argmin(axis=0), np.arange(len(strength))])
        reverses = (passed & (stress[..., self._normal] < 0)) | (spread > 2 * strength)
        depths = [
            np.bincount(layers.index(self._middles), cells.any(axis=0) * np.diff(self.edges))
            for cells in (passed, reverses)
        ]
        found = zip(layers.items, *(np.array(depths) > self.case.path.initial / 10), strict=False)
        return {material: bool(both) for material, yields, both in found if yields and not material.cyclic_curves}

    def shear_share(self, depth: float) -> float:
        """Return the largest range of shear on the flaw's plane over that of the normal stress, down to this depth."""
        if self.case.section.symmetric or self.case.wall.plane == "axial":
            return 0.0
        widths = np.diff(np.minimum(self.edges, depth))
        ranges = np.max([np.ptp(widths @ self._stress(at), axis=0) for at in range(len(self._regimes))], axis=0)
        return float(ranges[3] / SQRT2 / max(ranges[1], 1e-9))

    def logged(self, plan: LogPlan) -> tuple[Floats, Floats]:
        """Return the service stress as (instant, cell) and the pressure on the faces, at a log's solved instants."""
        cycle, weights = plan.k_instants()
        return self._solved[plan][:-1, :, self._normal], (weights @ cycle.face_pressure)[:-1]

    def _with_residuals(self, residuals: Sequence[Floats]) -> list[WallStress]:
        pairs = zip(self._regimes, residuals, strict=True)
        return [replace(regime, residual=regime.residual + residual) for regime, residual in pairs]

    def _stress(self, regime: int, load: float = 1.0) -> Floats:
        """Return a regime's elastic stress without the residual one, as (instant, cell, component)."""
        service, at_rest = self._tensors[regime][:-1], self._tensors[regime][-1]
        by_instant = self._regimes[regime].by_instant(np.moveaxis(service, 0, -1))
        return np.asarray(load * np.moveaxis(by_instant, -1, 0) + at_rest)

    @property
    def _instants(self) -> Floats:
        """The same for all regimes in a row."""
        return np.vstack([self._stress(number) for number in range(len(self._regimes))])

    @cached_property
    def _cell_strengths(self) -> Floats:
        """The yield stress of each cell, which is infinite where it is unknown."""
        layers = self.case.wall_layers
        return np.array([material.yield_stress or math.inf for material in layers.items])[layers.index(self._middles)]

    def _yields(self, regime: int, load: float) -> bool:
        """Tell whether a regime strains any material notably past its cyclic curve's elastic line."""
        layers, stress = self.case.wall_layers, von_mises(self._stress(regime, load)).max(axis=0)
        for number, material in enumerate(layers.items):
            if curve := material.curve_near(float(self._regimes[regime].temperature.max())):
                highest = stress[layers.index(self._middles) == number].max(initial=0)
                strain = highest / (3 * curve.elasticity.shear_modulus)
                if curve.plastic_strain_at(strain) > NOTABLE_YIELDING * strain:
                    return True
        return False

    def _yielding(self, load: float) -> list[Yielding | None]:
        """Solve the settled cycle of each regime that yields. Paired regimes follow each other in one cycle."""
        plans = self._plans if load == 1 else Plans(self.case.times(load), self._solves.workers).loaded
        numbers = range(len(plans))
        groups = [list(numbers)] if self.case.model.pair_regimes else [[number] for number in numbers]
        groups = [group for group in groups if any(self._yields(number, load) for number in group)]
        cycles = [reduce(LoadCycle.followed_by, (plans[number].representative for number in group)) for group in groups]
        solved = self._solves.workers.run([YieldingWallTask(self._task(without_residual(cycle))) for cycle in cycles])
        # The plastic strain at a sharp corner grows with every refinement, so the outermost cells take it from below.
        skin = np.searchsorted(self._middles, SKIN * self.case.path.initial) * self.case.at_sharp_corner
        cells, found = np.maximum(np.arange(len(self._middles)), skin), dict[int, Yielding]()
        for group, (stress, plastic) in zip(groups, solved, strict=True):
            elastic = np.vstack([self._stress(number, load) for number in group])
            found |= dict.fromkeys(
                group, Yielding(*(part[:, cells, self._normal] for part in (elastic, stress, plastic)))
            )
        return [found.get(number) for number in numbers]

    def _task(self, cycle: LoadCycle) -> WallTask:
        case, section = self.case, self.case.section.flat(StressState.PLANE_STRESS)
        mesh = TipMesh(section, 0.0, "converged", case.mouth_spacing, case.model.refinement, cycle.heated_edges)
        return WallTask(mesh, case.solids, cycle, section.places(self._lengths))

    def _by_weights(self, cycle: LoadCycle, weights: Floats) -> Floats:
        """Solve a cycle's instants elastically, and return these weighted sums of them."""
        if not len(cycle.values):
            return np.zeros((len(weights), len(self._middles), 4))
        return np.asarray(np.tensordot(weights, self._solves.workers.run([self._task(cycle)])[0], 1))

    def _regime(self, plan: LoadedPlan, tensors: Floats) -> WallStress:
        """Gather a regime's stress normal to the flaw, before any residual stress is added."""
        cycle, normal, temperature = plan.largest, tensors[..., self._normal], plan.temperatures(self._lengths)
        stress = WallStress(normal[:-1], normal[:-1], normal[-1], np.zeros(1), temperature, plan.passes)
        if nominal := plan.regime.nominal_cycles:
            return replace(stress, nominal=nominal)
        return replace(
            stress,
            primary=self._by_weights(*cycle.primary.by_unit)[..., self._normal],
            pressure=cycle.face_pressure,
            nominal_peak=plan.peak_stress,
            continuous=plan.continuous,
            minor=next((self._minor(log) for log in self._solves.plans.logs if log is plan), None),
        )

    def _minor(self, plan: LogPlan) -> MinorCycles | None:
        """Gather the stress and the temperatures of the cycles that stand for a log's small ones."""
        if plan.key.minor is None or not plan.key.minor[1].size:
            return None
        (instants, counts), (stress, pressure) = plan.key.minor, self.logged(plan)
        weights = plan.states.weights(instants[:2].ravel()).reshape(2, *counts.shape, -1)
        seen = plan.cycle_at(instants.ravel()).temperatures(self.case.section.places(self._lengths))
        seen = seen.reshape(*instants.shape, -1)
        return MinorCycles(weights @ stress, weights @ pressure, counts, np.array([seen.min(0), seen.max(0), seen[0]]))

    def _residual(self, plan: LoadedPlan) -> Floats:
        """Return the mean of a regime's residual stress in each cell."""
        section = self.case.section

        def profile(depths: Floats) -> Floats:
            x = section.profile_x(section.places(self.case.lengths_at(depths)))
            return np.asarray(sum((load.at(x) for load in plan.regime.residual_stresses), 0 * x))

        return cell_means(self.edges, profile)


def without_residual(cycle: LoadCycle) -> LoadCycle:
    return replace(cycle, values=cycle.values * [not isinstance(load, Residual) for load in cycle.loads])
