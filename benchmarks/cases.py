"""The papers' test pieces, as cases."""

import tomllib
from importlib.resources import files
from pathlib import Path
from typing import Any

import tomli_w

Keys = dict[str, Any]

LENGTHS = [20, 30, 40, 45, 50]
RATIOS = [0.5, 0.2, 0, -0.2, -0.5, -1]
CYLINDER = {"type": "solid-cylinder", "radius": 100, "height": 240}
PLATE = {"type": "edge-crack-plate", "width": 100, "height": 240, "state": "plane-strain"}


def rotor_steel_case(geometry: Keys, ratio: float = -1, **model: Any) -> Keys:
    return {
        "geometry": geometry,
        "crack": {"initial": 20, "final": 50, "lengths": LENGTHS},
        "material": {"name": "25Kh1M1F"},
        "regime": [{"max_stress": 100, "ratio": ratio, "temperature": 535}],
        "model": model,
    }


def double_edge_case(state: str, scale: float = 1, **model: Any) -> Keys:
    """The 2024 paper's plate. It states no height or temperature; its N(12) includes the segment that starts there."""
    curve = {"strain": [0.1733, 0.4213, 1.26], "stress": [400, 500, 600], "unit": "%", "measure": "intensity"}
    strengths = {"yield_strength": 500, "ultimate_strength": 600}
    return {
        "geometry": {"type": "double-edge-plate", "width": 60 * scale, "height": 120 * scale, "state": state},
        "crack": {"initial": 4 * scale, "final": 12.1 * scale, "lengths": [4 * scale, 8 * scale, 12 * scale]},
        "material": {"name": "25Kh1M1F", "young_modulus": 200_000, "cyclic_curve": curve, **strengths},
        "regime": [{"max_stress": 300, "ratio": 0, "temperature": 540}],
        "model": {"segment": 0.1 * scale, **model},
    }


def example(name: str) -> Keys:
    return tomllib.loads((files("striation.examples") / f"{name}.toml").read_text(encoding="utf-8"))


def example_by_damage(name: str, **model: float) -> Keys:
    """Return an example with the papers' method, which has no anchor and no pairs."""
    return example(name) | {"model": {"method": "damage", "pair_regimes": False, **model}}


def write_case(case: Keys, path: Path) -> None:
    path.write_text(tomli_w.dumps(case), encoding="utf-8")
