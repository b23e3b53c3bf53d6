"""Solids of revolution, cut to their meridian section."""

import math
from collections import Counter
from typing import Any

import numpy as np

from striation.meshing.cad.axis import Axis, find_axis
from striation.meshing.cad.refusals import CadError, place

_SIMPLE_SURFACES = ("Cylinder", "Cone", "Sphere", "Torus")
_OFF_SEAM = 1.0  # radians: a cut along a surface's seam is the kernel's hardest case


def cut_to_meridian(model: Any) -> tuple[float, float]:
    """Replaces the solids by faces in z = 0, with x the radius and y along the axis.

    Gives two measures of the solids' volume. The kernel's can be 10% off over splines, and ours holds only for faces
    that fill their range of parameters.
    """
    occ = model.occ
    occ.synchronize()
    for face in model.getEntities(2):
        if not len(model.getAdjacencies(*face)[0]):
            centre = place(occ.getCenterOfMass(*face))
            raise CadError(f"holds a loose face near {centre} besides a solid; export only one of them")
    axis, solids = find_axis(model), occ.getEntities(3)
    volumes = float(sum(abs(occ.getMass(*solid)) for solid in solids)), _volume_by_flux(model, axis)
    sections = [face for solid in solids for face in _meridian(occ, solid, axis)]
    if len(sections) > 1:
        sections = _joined(occ, sections)
    _keep_only(model, sections)
    return volumes


def _volume_by_flux(model: Any, axis: Axis) -> float:
    """Integrate the volume as the flux of half the radius vector, whose divergence is 1.

    Flat faces lie across the axis, so no flux passes through them.
    """
    volume = 0.0
    for _, tag in model.getEntities(2):
        if (kind := model.getType(2, tag)) == "Plane" or len(model.getAdjacencies(2, tag)[0]) > 1:
            continue
        nodes, weights = np.polynomial.legendre.leggauss(16 if kind in _SIMPLE_SURFACES else 200)
        low, high = np.array(model.getParametrizationBounds(2, tag))
        parameters = (low + (high - low) * (np.dstack(np.meshgrid(nodes, nodes)) + 1) / 2).ravel()
        offsets = model.getValue(2, tag, parameters).reshape(-1, 3) - axis.foot
        radii = offsets - np.outer(offsets @ axis.direction, axis.direction)
        along_u, along_v = model.getDerivative(2, tag, parameters).reshape(-1, 2, 3).transpose(1, 0, 2)
        areas = np.linalg.norm(np.cross(along_u, along_v), axis=1) * np.outer(weights, weights).ravel()
        outward = np.sum(radii * model.getNormal(tag, parameters).reshape(-1, 3), axis=1)
        volume += float(outward @ areas * np.prod((high - low) / 2)) / 2
    return abs(volume)


def _meridian(occ: Any, solid: tuple[int, int], axis: Axis) -> list[tuple[int, int]]:
    body = occ.copy([solid])
    occ.translate(body, *-axis.foot)
    pivot = np.cross(axis.direction, [0, 1, 0])
    if pivot.any():
        occ.rotate(body, 0, 0, 0, *pivot, math.atan2(np.linalg.norm(pivot), axis.direction[1]))
    occ.rotate(body, 0, 0, 0, 0, 1, 0, _OFF_SEAM)
    _, bottom, _, radius, top, _ = occ.getBoundingBox(*body[0])
    half_plane = occ.addRectangle(0, bottom - radius, 0, 2 * radius, top - bottom + 2 * radius)
    return [piece for piece in occ.intersect([(2, half_plane)], body)[0] if piece[0] == 2]


def _joined(occ: Any, faces: list[tuple[int, int]]) -> list[tuple[int, int]]:
    pieces, pieces_by_face = occ.fragment(faces, [])
    for piece, owners in Counter(piece for face_pieces in pieces_by_face for piece in face_pieces).items():
        if owners > 1:
            centre = place(occ.getCenterOfMass(*piece)[:2])
            raise CadError(f"two solids overlap near {centre} in the section; trim one, so that they only touch")
    return list(pieces or faces)


def _keep_only(model: Any, faces: list[tuple[int, int]]) -> None:
    occ = model.occ
    occ.remove(occ.getEntities(3), recursive=True)
    occ.remove([face for face in occ.getEntities(2) if face not in faces], recursive=True)
    occ.synchronize()
    occ.remove([edge for edge in model.getEntities(1) if not len(model.getAdjacencies(*edge)[0])], recursive=True)
    occ.synchronize()
