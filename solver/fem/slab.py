"""Hexahedra for a plate of finite thickness: the section's elements times line elements along z.

Node k·n + i lies over the section's node i on plane k, the mid-plane being the first. It has three unknowns.
"""

import numpy as np
import skfem

from striation.meshing.sections.section import StressState
from striation.solver.fem.elements import LINE_ELEMENTS, Elements, Shapes, Traction
from striation.solver.tensors import Floats, Indices

# VTK's order of a hexahedron's nodes: the section's node, and the line's (0 bottom, 1 top, 2 middle).
_ORDERS = {
    4: ([0, 1, 2, 3, 0, 1, 2, 3], [0] * 4 + [1] * 4),
    9: (
        [0, 1, 2, 3, 0, 1, 2, 3, 4, 5, 6, 7, 4, 5, 6, 7, 0, 1, 2, 3, 7, 5, 4, 6, 8, 8, 8],
        [0] * 4 + [1] * 4 + [0] * 4 + [1] * 4 + [2] * 8 + [0, 1, 2],
    ),
}


class SlabElements(Elements):
    def __init__(self, points: Floats, cells: Indices, layers: Floats) -> None:
        self._flat, self._layers = Elements(points, cells, StressState.PLANE_STRESS), layers
        self._line = LINE_ELEMENTS[cells.shape[1]]()
        self._in_section, self._in_line = map(np.array, _ORDERS[cells.shape[1]])
        order, heights = self._line.maxdeg, np.diff(layers)
        planes = np.interp(np.arange(order * len(heights) + 1) / order, np.arange(len(layers)), layers)
        line_nodes = order * np.arange(len(heights))[:, None] + [0, order, 1][: order + 1]
        self.points = np.column_stack([np.tile(points, (len(planes), 1)), np.repeat(planes, len(points))])
        self.cells = (len(points) * line_nodes[:, None, self._in_line] + cells[:, self._in_section]).reshape(
            -1, len(self._in_line)
        )
        self.state = StressState.SOLID

        (along,), weights = skfem.quadrature.get_quadrature(self._line, 2 * order + 1)
        every, layer = np.tile(np.arange(len(cells)), len(heights)), np.repeat(np.arange(len(heights)), len(cells))
        section = Shapes(self._flat.shapes.value[every], self._flat.shapes.gradient[:, every])
        self.shapes = self._product(section, layer, np.tile(along, (len(layer), 1)))
        self.coordinates = self.shapes.value @ self.points[self.cells]
        self.volumes = (self._flat.volumes[every, :, None] * heights[layer, None, None] * weights).reshape(
            len(layer), -1
        )
        shares = np.outer(heights, [self._line.lbasis(along[None], node)[0] @ weights for node in range(order + 1)])
        self._plane_thickness = np.bincount(line_nodes.ravel(), shares.ravel())
        self._set_up_strain(projected=order == 2)

    def unknowns_at(self, nodes: Indices, axis: int) -> Indices:
        """Give the unknowns along an axis at these nodes of the section, on every plane from the mid-plane out."""
        return (3 * (len(self._flat.points) * np.arange(len(self._plane_thickness))[:, None] + nodes) + axis).ravel()

    def shapes_at(self, points: Floats) -> tuple[Indices, Shapes]:
        places, repeats = np.unique(points[:, :2], axis=0, return_inverse=True)
        owners, section = self._flat.shapes_at(places)
        layer = np.clip(np.searchsorted(self._layers, points[:, 2]) - 1, 0, len(self._layers) - 2)
        along = (points[:, 2] - self._layers[layer]) / np.diff(self._layers)[layer]
        section = Shapes(section.value[repeats], section.gradient[:, repeats])
        return layer * len(self._flat.cells) + owners[repeats], self._product(section, layer, along[:, None])

    def edge_load(self, sides: Indices, traction: Traction, pieces: int = 1) -> Floats:
        """Give the nodal forces of a traction that is uniform through the thickness."""
        in_section = np.pad(self._flat.edge_load(sides, traction, pieces).reshape(-1, 2), [(0, 0), (0, 1)])
        return np.outer(self._plane_thickness, in_section).ravel()

    def _product(self, section: Shapes, layer: Indices, along: Floats) -> Shapes:
        """Multiply the section's shape functions by the line's, at the fractions `along` each cell's layer."""
        functions = [self._line.lbasis(along[None], node) for node in range(self._line.maxdeg + 1)]
        value = np.stack([function for function, _ in functions], axis=-1)
        slope = np.stack([slope[0] for _, slope in functions], axis=-1) / np.diff(self._layers)[layer, None, None]

        def times(flat: Floats, line: Floats) -> Floats:
            product = flat[:, :, None, self._in_section] * line[:, None, :, self._in_line]
            return np.asarray(product.reshape(len(layer), -1, len(self._in_line)))

        gradient = [*(times(part, value) for part in section.gradient), times(section.value, slope)]
        return Shapes(times(section.value, value), np.array(gradient))
