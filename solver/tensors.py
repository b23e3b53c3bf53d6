"""Symmetric tensors as Mandel vectors (xx, yy, zz, √2·xy, …), whose dot product is the tensors' own.

In a body of revolution x is the radius, y the axis and z the hoop direction.
"""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]

SQRT2 = float(np.sqrt(2))


def deviator(tensor: Floats) -> Floats:
    result = tensor.copy()
    result[..., :3] -= tensor[..., :3].mean(axis=-1, keepdims=True)
    return result


def strain_intensity(strain: Floats) -> Floats:
    """Give the von Mises equivalent strain √(⅔ e:e), where e is the deviator."""
    return np.asarray(np.sqrt(2 / 3) * np.linalg.norm(deviator(strain), axis=-1))


def von_mises(stress: Floats) -> Floats:
    """Give the von Mises equivalent stress √(3/2 s:s), where s is the deviator."""
    return 1.5 * strain_intensity(stress)


def turning(direction: Floats) -> Floats:
    """Give the matrix that rotates plane tensors into axes whose first is `direction`.

    That is a unit vector, with its components along the array's last axis.
    """
    cos, sin = np.moveaxis(direction, -1, 0)
    both, none = SQRT2 * cos * sin, 0 * cos
    rows = [
        [cos**2, sin**2, none, both],
        [sin**2, cos**2, none, -both],
        [none, none, none + 1, none],
        [-both, both, none, cos**2 - sin**2],
    ]
    return np.moveaxis(np.array(rows), (0, 1), (-2, -1))
