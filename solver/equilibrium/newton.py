"""Equilibrium at the end of one increment: Newton's method with contact and a line search.

An increment minimises a convex energy under the bounds u ≥ 0 on the contact unknowns. Each iteration
minimises its quadratic model under those bounds, then searches along the step, so no iterate penetrates.
"""

import numpy as np

from striation.solver.equilibrium.body import Body, Instant, State
from striation.solver.fem.assembly import Stiffness
from striation.solver.fem.cholesky import LinearSystem, SingularError
from striation.solver.tensors import Floats, Mask

TOLERANCE = 1e-6  # This bounds the out-of-balance stress at any node, over the highest stress so far.
GUESS_TOLERANCE = 1e-4
ROUNDING = 1e-13  # A step under this share of the displacement is rounding error, which tiny cells magnify.
MAX_ITERATIONS = 40
MAX_CONTACT_TRIALS = 60
MAX_SEARCHES = 12


class NotConvergedError(RuntimeError):
    """No equilibrium was found."""


class Newton:
    def __init__(self, body: Body, tolerance: float = TOLERANCE) -> None:
        self._body, self._tolerance = body, tolerance
        elements, unknowns = body.elements, body.elements.strain_operator.unknowns
        self._stiffness = Stiffness(elements.strain_operator, elements.volumes)
        self._system = LinearSystem(elements.fronts, elements.unknown_count)
        self._contact_cells = np.flatnonzero(np.isin(unknowns, body.contact).any(axis=1))
        self._fixed = np.zeros(body.elements.unknown_count, dtype=np.bool_)
        self._fixed[body.fixed] = True
        self._stress_scale = 0.0
        self._overlay = body.unloaded.matter.overlay

    def solve(self, start: State, instant: Instant, guess: Floats) -> State:
        """The equilibrium at `instant` that follows `start`."""
        body, force, matter = self._body, instant.force, instant.matter
        if matter.free_strain is not None:  # A body that expands freely has no stress to measure against.
            restrained = matter.overlay.shear_modulus.max() * np.abs(matter.free_strain).max()
            self._stress_scale = max(self._stress_scale, 0.01 * float(restrained))
        guess = guess.copy()
        guess[body.fixed] = instant.held
        guess[body.contact] = np.maximum(guess[body.contact], 0)
        state = body.displaced(start, guess, matter)
        for iteration in range(MAX_ITERATIONS):
            residual = state.internal_force - force
            closed = (state.displacement[body.contact] <= 0) & (residual[body.contact] > 0)
            imbalance = np.abs(residual * ~self._held(closed) / body.areas).max()
            scale = max(self._stress_scale, float(np.abs(state.material.stress).max()))
            if not np.isfinite(imbalance):
                break
            # A loose tolerance must not let a small increment of the load pass with no response.
            if imbalance <= min(self._tolerance, np.inf if iteration else GUESS_TOLERANCE) * scale:
                self._stress_scale = scale
                return state
            try:
                step = self._step(state, residual, closed)
            except SingularError:
                break
            if np.abs(step).max() <= ROUNDING * np.abs(state.displacement).max():
                return state
            state = self._search(start, state, force, step)
            self._after_iteration(start, state, force)
        raise NotConvergedError("Newton's method did not converge")

    def _after_iteration(self, start: State, state: State, force: Floats) -> None:
        """A subclass may raise here, once it knows enough of the answer."""

    def _held(self, closed: Mask) -> Mask:
        held = self._fixed.copy()
        held[self._body.contact[closed]] = True
        return held

    def _step(self, state: State, residual: Floats, closed: Mask) -> Floats:
        """Close the nodes that would penetrate and free those that would pull, until none is left."""
        contact = self._body.contact
        gap = state.displacement[contact]
        new_moduli, self._overlay = state.matter.overlay is not self._overlay, state.matter.overlay
        changed = self._stiffness.update(state.material.tangent, state.material.yielding, new_moduli)
        closing = np.where(self._fixed, 0.0, -state.displacement)
        for _ in range(MAX_CONTACT_TRIALS):
            self._system.factorise(self._stiffness.cell_matrices, changed, self._held(closed))
            changed[:] = False
            step = self._system.solve(-residual, closing)
            settled = gap + step[contact] < 0
            if closed.any():
                settled |= closed & ((residual + self._stiffness.product(step, self._contact_cells))[contact] > 0)
            if np.array_equal(settled, closed):
                break
            closed = settled
        step[contact] = np.maximum(step[contact], -gap)
        return step

    def _search(self, start: State, state: State, force: Floats, step: Floats) -> State:
        """Shorten the step while it overshoots the energy's minimum, where the slope along it is zero."""
        initial_slope = float((state.internal_force - force) @ step)
        length = 1.0
        for _ in range(MAX_SEARCHES):
            trial = self._body.displaced(start, state.displacement + length * step, state.matter)
            slope = float((trial.internal_force - force) @ step)
            if slope <= -0.5 * initial_slope or initial_slope >= 0:
                break
            length *= max(0.1, initial_slope / (initial_slope - slope))
        return trial
