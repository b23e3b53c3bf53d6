"""The reference stress of a flawed wall, which measures its nearness to collapse.

These are plate solutions of the kind in BS 7910 annex P, for a wall that the metal around restrains against bending.
They take the primary membrane and bending stress.
"""

import numpy as np

from striation.materials.elasticity import Floats


def linearised(edges: Floats, stress: Floats) -> tuple[Floats, Floats]:
    """Return the membrane and the bending stress of profiles given as (…, cell), both without their signs."""
    widths, thickness = np.diff(edges), edges[-1] - edges[0]
    arms = (edges[0] + edges[-1] - edges[1:] - edges[:-1]) / 2
    return np.abs(stress @ widths / thickness), np.abs(6 * stress @ (widths * arms) / thickness**2)


def flaw_alpha(depth: Floats, half_length: Floats, thickness: float, width: float) -> Floats:
    """Return α″ of BS 7910 annex P: the share of the wall that a flaw takes, as far as one thickness past its ends."""
    return np.asarray(
        np.minimum(depth / thickness * half_length / np.minimum(half_length + thickness, width / 2), 0.999)
    )


def surface_stress(membrane: Floats, bending: Floats, alpha: Floats) -> Floats:
    """Return the reference stress of a surface flaw."""
    return np.asarray((bending + np.sqrt(bending**2 + 9 * (membrane * (1 - alpha)) ** 2)) / (3 * (1 - alpha) ** 2))


def embedded_stress(membrane: Floats, bending: Floats, alpha: Floats, ligament_share: Floats) -> Floats:
    """Return the reference stress of an embedded flaw, whose thinner ligament is this share of the wall."""
    moment, section = bending + 3 * membrane * alpha, (1 - alpha) ** 2 + 4 * ligament_share * alpha
    return np.asarray((moment + np.sqrt(moment**2 + 9 * membrane**2 * section)) / (3 * section))


def bulging_factor(depth: Floats, half_length: Floats, thickness: float, bore_radius: float) -> Floats:
    """Return M_s, the factor on the hoop stress at an axial surface flaw, from Folias's for one through the wall."""
    through, share = np.sqrt(1 + 1.6 * half_length**2 / (bore_radius * thickness)), np.minimum(depth / thickness, 0.999)
    return np.asarray((1 - share / through) / (1 - share))


def net_stress(membrane: Floats, bending: Floats, lost: Floats, eccentricity: Floats) -> Floats:
    """Return the reference stress of a whole section that is free to bend and has `lost` a share of its area.

    The loss is at the section's edge for an eccentricity of 1, and in its middle for 0.
    """
    return surface_stress(membrane, bending + 3 * membrane * lost * eccentricity, lost)
