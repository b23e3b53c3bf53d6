"""The material update: von Mises plasticity with Masing's kinematic hardening, by backward Euler.

    σ = K tr(ε) I + 2G [w₀ e + Σ w_k (e − p_k)],    |e − p_k| ≤ r_k

e is the strain deviator, p_k the plastic strain of fraction k, and w₀ = 1 − Σ w_k stays elastic.
"""

from typing import NamedTuple

import numpy as np

from striation.materials.jit import inlined, kernel, scratch
from striation.materials.overlay import Overlay
from striation.solver.tensors import Floats, Mask

# A fraction left exactly on its yield surface must count as elastic, or unloading starts with a soft tangent.
_YIELD_MARGIN = 1 + 1e-9
_THICKNESS_ITERATIONS = 100


class Response(NamedTuple):
    """The state of many material points; the first axis is the point."""

    strain: Floats
    """In plane stress, with the thickness strain filled in."""
    stress: Floats
    tangent: Floats
    plastic_strain: Floats
    """(point, fraction, component)"""
    yielding: Mask


def virgin_plastic_strain(overlay: Overlay, points: int, components: int = 4) -> Floats:
    return np.zeros((points, len(overlay.yield_strain_intensity), components))


def respond(overlay: Overlay, strain: Floats, old_plastic_strain: Floats, plane_stress: bool) -> Response:
    """Stress, consistent tangent and new state for a total strain. The arguments are not changed."""
    points, components = strain.shape
    response = Response(
        strain.copy(),
        np.empty((points, components)),
        np.empty((points, components, components)),
        np.empty_like(old_plastic_strain),
        np.empty(points, dtype=np.bool_),
    )
    radii = np.sqrt(1.5) * overlay.yield_strain_intensity
    constants = (overlay.bulk_modulus, overlay.shear_modulus, overlay.weights, radii)
    _update_points(constants, plane_stress, old_plastic_strain, *response)
    return response


Constants = tuple[float, float, Floats, Floats]
"""The bulk and shear modulus, and the fractions' weights and radii."""


@kernel
def _update_points(
    rows: tuple[Floats, Floats, Floats, Floats],
    plane_stress: bool,
    old_plastic: Floats,
    strain: Floats,
    stress: Floats,
    tangent: Floats,
    plastic_strain: Floats,
    yielding: Mask,
) -> None:
    offsets, centres = np.empty(len(rows[3])), np.empty(len(rows[3]))
    weights = rows[2][0].copy()
    for point in range(len(strain)):
        row = min(point, len(rows[0]) - 1)
        for k in range(len(weights) if row else 0):
            weights[k] = rows[2][row, k]
        constants = (rows[0][row], rows[1][row], weights, rows[3])
        if plane_stress:
            _release_thickness_stress(constants, strain, old_plastic, point, offsets, centres)
        if strain.shape[1] == 4:  # A size that is known when it compiles lets the loops unroll.
            yielding[point] = _return_fractions(
                constants, old_plastic, strain, stress, tangent, plastic_strain, point, 4
            )
        else:
            yielding[point] = _return_fractions(
                constants, old_plastic, strain, stress, tangent, plastic_strain, point, 6
            )
        if plane_stress:
            _condense_thickness(tangent, point)


@inlined
def _return_fractions(
    constants: Constants,
    old_plastic: Floats,
    strain: Floats,
    stress: Floats,
    tangent: Floats,
    plastic_strain: Floats,
    point: int,
    size: int,
) -> bool:
    """Scale each yielding fraction back by θ = r/|t|; it then adds 2Gwθ (I_dev − t⊗t/|t|²) to the tangent."""
    bulk, shear, weights, radii = constants
    deviator, held, trial, relief, flow = scratch(), scratch(), scratch(), scratch(), scratch()
    volume = strain[point, 0] + strain[point, 1] + strain[point, 2]
    for i in range(size):
        deviator[i], relief[i] = strain[point, i] - (volume / 3 if i < 3 else 0.0), 0.0
        for j in range(size):
            flow[size * i + j] = 0.0
    deviatoric_stiffness, yielded, used = 2 * shear, False, 0
    for k in range(len(weights)):
        stiffness, squared, past = 2 * shear * weights[k], 0.0, 0.0
        for i in range(size):
            held[i] = old_plastic[point, k, i]
            trial[i] = deviator[i] - held[i]
            squared, past = squared + trial[i] ** 2, past + abs(held[i])
        if squared <= radii[k] ** 2 and past == 0.0:
            break
        if squared > _YIELD_MARGIN * radii[k] ** 2:
            inverse = 1 / np.sqrt(squared)
            yielded, theta = True, radii[k] * inverse
            deviatoric_stiffness -= stiffness * (1 - theta)
            along_flow = stiffness * theta * inverse**2
            for i in range(size):
                held[i] += (1 - theta) * trial[i]
                for j in range(size):
                    flow[size * i + j] += along_flow * trial[i] * trial[j]
        for i in range(size):
            plastic_strain[point, k, i] = held[i]
            relief[i] += stiffness * held[i]
        used = k + 1
    for k in range(used, len(weights)):
        for i in range(size):
            plastic_strain[point, k, i] = 0.0
    for i in range(size):
        stress[point, i] = 2 * shear * deviator[i] - relief[i] + (bulk * volume if i < 3 else 0.0)
        for j in range(size):
            pressure = bulk - deviatoric_stiffness / 3 if i < 3 and j < 3 else 0.0
            tangent[point, i, j] = pressure - flow[size * i + j] + (deviatoric_stiffness if i == j else 0.0)
    return yielded


@inlined
def _release_thickness_stress(
    constants: Constants, strain: Floats, plastic: Floats, point: int, offsets: Floats, centres: Floats
) -> None:
    """Find the ε_zz that makes σ_zz zero. σ_zz rises with it, so bisection can safeguard Newton.

    A fraction's |e − p_k|² is offset + ⅔(ε_zz − centre)², so the iterations need no tensors.
    """
    bulk, shear, weights, radii = constants
    middle, half, twist = (
        (strain[point, 0] + strain[point, 1]) / 2,
        (strain[point, 0] - strain[point, 1]) / 2,
        strain[point, 3],
    )
    stiffness, at_zero, known = bulk + 4 * shear / 3, middle * (2 * bulk - 4 * shear / 3), 0
    for k in range(len(weights)):
        if abs(plastic[point, k, 0]) + abs(plastic[point, k, 1]) + abs(plastic[point, k, 3]) == 0.0:
            break  # This fraction never yielded, nor has any later one.
        offsets[k] = (
            2 * (half - (plastic[point, k, 0] - plastic[point, k, 1]) / 2) ** 2 + (twist - plastic[point, k, 3]) ** 2
        )
        centres[k], known = middle + 1.5 * plastic[point, k, 2], k + 1
        at_zero -= 2 * shear * weights[k] * plastic[point, k, 2]
    virgin, thickness, low, high, step = 2 * half**2 + twist**2, -at_zero / stiffness, -np.inf, np.inf, np.inf
    for _ in range(_THICKNESS_ITERATIONS):
        while known < len(weights) and radii[known] ** 2 < virgin + 2 / 3 * (thickness - middle) ** 2:
            offsets[known], centres[known], known = virgin, middle, known + 1
        relief = softening = 0.0
        for k in range(known):
            trial = 2 / 3 * (thickness - centres[k])
            inverse = 1 / np.sqrt(offsets[k] + 1.5 * trial**2 + 1e-300)
            theta = radii[k] * inverse
            weight = weights[k] if theta < 1 else 0.0
            relief += weight * (1 - theta) * trial
            softening += weight * (2 / 3 * (1 - theta) + theta * (trial * inverse) ** 2)
        stress = at_zero + stiffness * thickness - 2 * shear * relief
        change = stress / (stiffness - 2 * shear * softening)
        if abs(change) <= 1e-9 * (abs(middle) + abs(half) + 0.01):
            strain[point, 2] = thickness - change
            return
        if stress > 0:
            high = thickness
        else:
            low = thickness
        guess = thickness - change
        if high - low < np.inf and not (low < guess < high and abs(change) < step / 2):
            guess = (low + high) / 2  # Newton can hop from side to side of a yield kink for ever
        step, thickness = abs(guess - thickness), guess
    strain[point, 2] = np.nan  # This fails the increment.


@inlined
def _condense_thickness(tangent: Floats, point: int) -> None:
    size = tangent.shape[1]
    for i in range(size):
        if i != 2:
            factor = tangent[point, i, 2] / tangent[point, 2, 2]
            for j in range(size):
                tangent[point, i, j] -= factor * tangent[point, 2, j]
    for j in range(size):
        tangent[point, 2, j] = 0.0
