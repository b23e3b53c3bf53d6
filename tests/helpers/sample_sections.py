"""Whole sections."""

import cmath

EDGE_NAMES = ("bottom", "right", "top", "left")


def turned(point, degrees):
    z = complex(*point) * cmath.rect(1, cmath.pi * degrees / 180)
    return [z.real, z.imag]


def whole_plate(width, height, degrees=0, state="plane-strain", **keys):
    """Cracked in the middle of its left side, then turned about that point."""
    corners = [(width, -height / 2), (width, height / 2), (0, height / 2), (0, -height / 2)]
    points = [{"to": turned(corner, degrees), "name": name} for corner, name in zip(corners, EDGE_NAMES, strict=True)]
    return {"type": "outline", "state": state, "symmetric": False, "points": points, "mouth": [0, 0]} | keys


def whole_tube(inner, outer, height, mouth, **keys):
    points = [[inner, 0], [outer, 0], [outer, height], [inner, height]]
    return {
        "type": "outline",
        "state": "axisymmetric",
        "symmetric": False,
        "points": points,
        "mouth": [mouth, height / 2],
    } | keys


def shouldered_shaft(small, large, fillet, **keys):
    """By its radii. The shoulder is at y = 0."""
    points = [
        [0, -4 * large],
        [large, -4 * large],
        [large, 0],
        [small + fillet, 0],
        {"to": [small, fillet], "radius": fillet, "turn": "right", "name": "fillet"},
        [small, 4 * large],
        [0, 4 * large],
    ]
    return {
        "type": "outline",
        "state": "axisymmetric",
        "symmetric": False,
        "points": points,
        "sliding": "bottom",
    } | keys
