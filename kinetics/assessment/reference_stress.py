"""The stress that stands for a flawed wall's nearness to collapse, from its primary membrane and bending stress.

These are the plate solutions of BS 7910's kind, for a wall that the metal around restrains against bending.
"""

import numpy as np

from striation.materials.elasticity import Floats


def linearised(edges: Floats, stress: Floats) -> tuple[Floats, Floats]:
    """The membrane and the bending stress of profiles given as (…, cell), both without their signs."""
    widths, thickness = np.diff(edges), edges[-1] - edges[0]
    arms = (edges[0] + edges[-1] - edges[1:] - edges[:-1]) / 2
    return np.abs(stress @ widths / thickness), np.abs(6 * stress @ (widths * arms) / thickness**2)


def lost_share(depth: Floats, half_length: Floats, thickness: float, width: float) -> Floats:
    """Of the wall beside a flaw of this whole depth, as far as one thickness past each of its ends."""
    return np.asarray(
        np.minimum(depth / thickness * half_length / np.minimum(half_length + thickness, width / 2), 0.999)
    )


def surface_stress(membrane: Floats, bending: Floats, lost: Floats) -> Floats:
    return np.asarray((bending + np.sqrt(bending**2 + 9 * (membrane * (1 - lost)) ** 2)) / (3 * (1 - lost) ** 2))


def embedded_stress(membrane: Floats, bending: Floats, lost: Floats, ligament_share: Floats) -> Floats:
    moment, section = bending + 3 * membrane * lost, (1 - lost) ** 2 + 4 * ligament_share * lost
    return np.asarray((moment + np.sqrt(moment**2 + 9 * membrane**2 * section)) / (3 * section))


def bulging(depth: Floats, half_length: Floats, thickness: float, bore_radius: float) -> Floats:
    """The factor on the hoop stress at an axial surface flaw, from Folias's for one through the wall."""
    through, share = np.sqrt(1 + 1.6 * half_length**2 / (bore_radius * thickness)), np.minimum(depth / thickness, 0.999)
    return np.asarray((1 - share / through) / (1 - share))


def net_stress(membrane: Floats, bending: Floats, lost: Floats, eccentricity: Floats) -> Floats:
    """Of a whole section that is free to bend, and has lost this share: at its edge for an eccentricity of 1."""
    return surface_stress(membrane, bending + 3 * membrane * lost * eccentricity, lost)
