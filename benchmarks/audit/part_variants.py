"""The same part stated in another way, or meshed in another. Each gives None where it does not apply."""

import cmath
import math

import numpy as np

from striation.benchmarks.audit.parts import WALL, has_sharp_corner, place
from striation.benchmarks.audit.trial import Trial


def plate_as_section(trial: Trial) -> Trial | None:
    """A flaw's own plate as an edge-cracked one that has this flaw."""
    geometry, crack = trial.keys.get("geometry", {}), trial.keys["crack"]
    if trial.is_meshed or not trial.takes_loads:
        return None
    placed = "region" in trial.keys or any(len(load) > 2 or "file" in load for load in trial.loads)
    if "centre" in crack and place(trial, 0) and placed:
        return None  # its x counts from the mid-plane
    section = {"type": "edge-crack-plate", "width": WALL, "height": 6 * WALL, "state": "plane-strain"}
    along = {"thickness": geometry["width"]} if "width" in geometry else {}
    trial.keys["geometry"] = section | along | {key: geometry[key] for key in ("restrained",) if key in geometry}
    crack["shape"] = "embedded" if "centre" in crack else "surface"
    return trial


def as_outline(trial: Trial) -> Trial | None:
    geometry = trial.keys.get("geometry", {})
    if trial.geometry_type == "edge-crack-plate" and "restrained" not in geometry:
        left, right, rest = 0, geometry["width"], {key: geometry[key] for key in ("state", "thickness")}
    elif trial.geometry_type in ("solid-cylinder", "hollow-cylinder"):
        left, right, rest = geometry.get("bore_radius", 0), geometry["radius"], {"state": "axisymmetric"}
    else:
        return None
    top = geometry["height"] / 2
    points = [[left, top], [right, top], [right, 0], [left, 0]]
    trial.keys["geometry"] = {"type": "outline", "points": points, "mouth": [place(trial, 0), 0], **rest}
    return trial


def as_whole(trial: Trial) -> Trial | None:
    """A plate is also turned and mirrored, unless something is placed by x. A body of revolution is mirrored."""
    keys = trial.keys
    by_x = "region" in keys or any(load["type"] in ("residual", "temperature-table") for load in trial.loads)
    if "orientation" in keys["crack"] or "tip" in trial.model or "points" in keys.get("region", [{}])[0]:
        return None
    if not as_outline(trial) or (geometry := keys["geometry"])["state"] == "3d":
        return None
    (left, top), (right, _) = geometry["points"][:2]
    revolved = geometry["state"] == "axisymmetric"
    turn = cmath.rect(1, math.radians(0 if revolved or by_x else 205))

    def moved(x: float, y: float) -> list[float]:
        z = turn * complex(x, 17 - y)
        return [z.real, z.imag]

    names = ("bottom", "outer" if revolved else "right", "top", "inner" if revolved else "left")
    corners = (right, -top), (right, top), (left, top), (left, -top)
    points = [{"to": moved(*corner), "name": name} for corner, name in zip(corners, names, strict=True)]
    geometry |= {"symmetric": False, "points": points, "mouth": moved(*geometry["mouth"])}
    return trial


def as_endless_flaw(trial: Trial) -> Trial | None:
    """An edge crack as a surface flaw that runs the whole way along its plate."""
    keys = trial.keys
    if trial.geometry_type != "edge-crack-plate" or trial.has_shape or not trial.by_law or "region" in keys:
        return None
    keys["crack"] |= {"shape": "surface", "half_length": 4999}
    keys["geometry"]["thickness"] = 10_000
    return None if keys["geometry"]["state"] == "3d" else trial


def dense_lengths(trial: Trial) -> Trial | None:
    crack = trial.keys["crack"]
    if not trial.is_meshed or trial.has_shape or not trial.by_law:
        return None
    crack["lengths"] = np.geomspace(crack["initial"], crack["final"], 24).round(4).tolist()
    return trial


def refined(trial: Trial) -> Trial | None:
    """K of a flaw at a sharp corner converges slowly, so its mesh is made four times as fine."""
    if not (trial.takes_loads and (trial.by_law or trial.has_shape)):
        return None
    sharp = trial.has_shape and has_sharp_corner(trial.keys["geometry"])
    trial.keys["model"]["refinement"] = 4 if sharp else 1 if "refinement" in trial.model else 2
    return trial
