"""Strain amplitudes ahead of the tip at a few crack lengths."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from striation.materials.elasticity import Floats
from striation.materials.interpolation import interpolate


@dataclass(frozen=True, eq=False)
class StrainTable:
    """Total strain amplitude against crack length and distance ahead of the tip."""

    crack_lengths: Floats
    distances: Floats
    strain_amplitude: Floats
    """Amplitudes as fractions, shaped (crack length, distance ahead of the tip)."""

    def at_distances(self, distances: Floats) -> Floats:
        """Interpolate to these distances. Past the table the amplitude is held, which errs toward a shorter life."""
        within = np.minimum(distances, self.distances[-1])
        return np.maximum(interpolate(self.distances, self.strain_amplitude, within), 0)

    def first_segment(self, crack_lengths: Floats, segment: float) -> Floats:
        """Return the amplitude at the centre of the segment next to the tip, for each of these crack lengths."""
        column = self.at_distances(np.array([segment / 2]))[:, 0]
        return np.maximum(interpolate(self.crack_lengths, column, crack_lengths), 0)

    def smoothed(self) -> Self:
        """Return a denser table, interpolated by cubics in log-log. The change in life measures interpolation error."""
        offset = 0.0 if self.crack_lengths[0] else self.crack_lengths[1]  # the part with no crack yet
        nodes, logs = np.log(self.crack_lengths + offset), np.log(np.maximum(self.strain_amplitude, 1e-12))
        order = min(4, len(nodes))
        lengths, rows = [nodes[:1]], [logs[:1]]
        for interval in range(len(nodes) - 1):
            first = min(max(interval - 1, 0), len(nodes) - order)
            near = slice(first, first + order)
            between = np.linspace(nodes[interval], nodes[interval + 1], 9)[1:]
            fit = np.linalg.solve(np.vander(nodes[near] - between[0]), logs[near])
            lengths.append(between)
            rows.append(np.vander(between - between[0], order) @ fit)
        return replace(
            self, crack_lengths=np.exp(np.hstack(lengths)) - offset, strain_amplitude=np.exp(np.vstack(rows))
        )
