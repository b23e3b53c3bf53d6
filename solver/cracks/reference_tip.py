"""The reference tip: a long crack with open faces under small-scale yielding, at every K from one rising load.

There the strain at the tip depends on K and the segment h only through K/√h. By Masing's rule, the amplitude under
a range ΔK is the strain under a rising load of ΔK/2. That holds within 1% in plane stress. In plane strain the tip's
stress turns as it yields, and the rule understates K by up to 7%, so a cyclic solve or two measure that and correct it.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from striation.materials.cyclic import PROOF_STRAIN, CyclicCurve
from striation.materials.interpolation import interpolate
from striation.materials.overlay import Overlay
from striation.materials.solid import Property, Solid, Solids
from striation.meshing.converged import converged_mesh
from striation.meshing.mesh import CrackMesh
from striation.meshing.sections.section import StressState
from striation.meshing.sections.shapes import edge_crack_plate
from striation.solver.cracks.cycle import Increments, solve_cycle
from striation.solver.equilibrium.increments import follow
from striation.solver.equilibrium.newton import Newton, NotConvergedError
from striation.solver.loads.kinds import LoadCycle
from striation.solver.loads.on_mesh import Loading
from striation.solver.tensors import Floats, strain_intensity

CRACK = 100_000.0
"""The reference crack's length, in segments of 1 mm."""
UNIT_K = 2.8246 * float(np.sqrt(np.pi * CRACK / 1000))
"""K in MPa·√m of an edge crack half way through a strip under 1 MPa."""
FIRST_LEVEL = 1e-5
"""The lowest ΔK/(E·√h), at which a metal's tip is still elastic."""
LEVEL_STEP = 1.2
LEVELS = 60
HIGHEST_AMPLITUDE = 1.5


@dataclass(frozen=True, eq=False)
class ReferenceTips:
    """A table of the reference tip's strain amplitude against its normalised range of K."""

    levels: Floats
    """The values of ΔK/(E·√h), with ΔK in MPa·√m, E in MPa and h in mm."""
    root_amplitude: Floats

    def level_at(self, root_amplitude: Floats) -> Floats:
        """Interpolate ΔK/(E·√h) at these amplitudes. Beyond both ends, the table is extended as a power law."""
        at = np.log(np.maximum(root_amplitude, 1e-30))
        return np.asarray(np.exp(interpolate(np.log(self.root_amplitude), np.log(self.levels), at)))


def equivalent_range(
    root_amplitude: Floats, ladders: Sequence[tuple[ReferenceTips, float]], young_modulus: float, segment: float
) -> float:
    """Find the ΔK under which the reference tip has this strain amplitude at its root.

    `ladders` holds the table of each cyclic curve with its weight, to interpolate between temperatures.
    """
    level = np.dot([weight for _, weight in ladders], [tips.level_at(root_amplitude)[0] for tips, _ in ladders])
    return float(level * young_modulus * segment**0.5)


def reference_tips(
    curve: CyclicCurve,
    state: StressState,
    checked_amplitudes: Sequence[float],
    increments: Increments,
    refinement: float = 1,
    after_increment: Callable[[], None] = lambda: None,
) -> ReferenceTips:
    """Tabulate the reference tip for a cyclic curve. In plane strain, cycles near `checked_amplitudes` correct it."""
    mesh = converged_mesh(edge_crack_plate(2 * CRACK, 8 * CRACK, state), CRACK, 1.0, refinement)
    modulus, hardening = curve.elasticity.young_modulus, ((0.0, Overlay.from_curve(curve)),)
    solids = Solids((Solid(Property.constant(modulus), curve.elasticity.poisson_ratio, hardening),))
    rising = _under_rising_load(mesh, solids, modulus, refinement, after_increment)
    # Masing's rule is exact up to about this amplitude.
    factors = {2 * (PROOF_STRAIN + curve.proof_stress / modulus): 1.0}
    with suppress(NotConvergedError):
        for level in rising.level_at(np.array(checked_amplitudes if state is StressState.PLANE_STRAIN else [])):
            stress = float(level) * modulus / UNIT_K
            cycle = LoadCycle.of_end_stress(2 * stress, stress)
            amplitude = solve_cycle(mesh, solids, cycle, increments, after_increment).root_amplitude
            factors[amplitude[0]] = level / rising.level_at(amplitude)[0]
    known, values = np.array(sorted(factors.items())).T
    correction = np.interp(np.log(rising.root_amplitude), np.log(known), values)
    return ReferenceTips(correction * rising.levels, rising.root_amplitude)


def _under_rising_load(
    mesh: CrackMesh, solids: Solids, modulus: float, refinement: float, after_increment: Callable[[], None]
) -> ReferenceTips:
    """Tabulate the reference tip from one monotonic load, by Masing's rule."""
    loading = Loading(mesh, solids, LoadCycle.of_end_stress(modulus / 2 / UNIT_K, 0), contact=False)
    body, probe, peak = loading.body, loading.elements.probe(mesh.root_points), np.array([1.0, 0.0])
    matter = loading.matter(probe, peak)
    root, rows = body.at_rest(probe, matter.overlay), []
    levels = [0.0, *(FIRST_LEVEL * LEVEL_STEP ** (np.arange(LEVELS * refinement) / refinement)).tolist()]
    with suppress(NotConvergedError):  # A flat curve can fail to converge at a huge strain. The rows so far still hold.
        for level, reached in follow(Newton(body), body.unloaded, lambda level: loading.instant(level * peak), levels):
            root = body.respond(probe, reached.displacement, matter, root.plastic_strain)
            rows.append((level, float(strain_intensity(root.strain).mean())))
            after_increment()
            if rows[-1][1] > HIGHEST_AMPLITUDE:
                break
    return ReferenceTips(*np.array(rows).T.copy())
