"""The papers' test pieces, as cases."""

from typing import Any

Keys = dict[str, Any]

LENGTHS = [20, 30, 40, 45, 50]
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
