"""A case said another way, or made worse. Each gives None where it does not apply."""

import cmath
import math

import numpy as np
import rainflow

from striation.benchmarks.audit.drawing import SECTIONS, place, rectangle
from striation.benchmarks.audit.trial import Trial
from striation.benchmarks.cases import Keys

PATH_VALUES = ("stress", "pressure", "force", "displacement", "speed", "temperature")
MPA_PER_KSI = 6.894757293168


def counted(rows: list[list[float]]) -> list[tuple[float, float, float]]:
    """A repeating history's cycles, straight from the library: each one's peak, valley and count."""
    stress = np.ravel(rows)
    block = np.r_[np.roll(stress, -stress.argmax()), stress.max()].tolist()
    cycles = rainflow.extract_cycles([*block, block[-1]])
    return [(mean + size / 2, mean - size / 2, count) for size, mean, count, _, _ in cycles if size]


def _paths(regime: Keys) -> list[tuple[Keys, str]]:
    loads = [load for load in regime.get("load", []) if load["type"] != "residual"]
    return [(load, key) for load in loads for key in PATH_VALUES if isinstance(load.get(key), list)]


def other_units(trial: Trial) -> Trial:
    keys = trial.keys
    keys["crack"] = {
        key: f"{own / 25.4!r} in" if own and not isinstance(own, str) else own for key, own in keys["crack"].items()
    }
    keys["material"]["young_modulus"] = f"{keys['material']['young_modulus'] / 1000} GPa"
    for regime in keys["regime"]:
        if "max_stress" in regime:
            regime["max_stress"] = f"{regime['max_stress'] / MPA_PER_KSI!r} ksi"
        if "history" in regime:
            name, regime["history"]["unit"] = regime["history"]["file"], "ksi"
            trial.tables[name] = (np.array(trial.tables[name]) / MPA_PER_KSI).tolist()
    if law := keys["material"].get("paris"):
        root = 1000**0.5
        coefficient = 1000 * law["coefficient"] / root ** law["exponent"]
        keys["material"]["paris"] = law | {"coefficient": coefficient, "threshold": law.get("threshold", 0) * root}
        keys["material"]["paris"] |= {"rate_unit": "mm/cycle", "k_unit": "MPa*sqrt(mm)"}
    return trial


def other_order(trial: Trial) -> Trial | None:
    regimes = trial.keys["regime"]
    for own in [regimes, *(regime.get("load", []) for regime in regimes)]:
        own.reverse()
    return trial if len(regimes) > 1 or len(trial.loads) > 1 else None


def split_regime(trial: Trial) -> Trial:
    first, *others = trial.keys["regime"]
    trial.keys["regime"] = [*(first | {"per_year": first["per_year"] * part} for part in (0.25, 0.75)), *others]
    return trial


def history_as_cycles(trial: Trial) -> Trial | None:
    """Regimes of single cycles would pair with each other, and a cycle wholly in compression needs a load's path."""
    first, *others = trial.keys["regime"]
    if "history" not in first or trial.keys["model"].get("pair_regimes"):
        return None
    cycles = counted(trial.tables[first["history"]["file"]])
    if len(cycles) > 90 or (min(high for high, _, _ in cycles) <= 0 and trial.shape not in SECTIONS):
        return None
    trial.keys["regime"] = others + [
        {"per_year": first["per_year"] * count}
        | (
            {"max_stress": high, "ratio": low / high}
            if high > 0
            else {"load": [{"type": "tension", "stress": [high, low]}]}
        )
        for high, low, count in cycles
    ]
    return trial


def history_as_path(trial: Trial) -> Trial | None:
    """With times, so that it is solved instant by instant."""
    first = trial.keys["regime"][0]
    if "history" not in first or trial.shape not in SECTIONS or len(trial.tables[first["history"]["file"]]) > 200:
        return None
    if trial.keys["model"].get("closure") or trial.keys["model"].get("anchor"):  # a path's inner cycles share its wake
        return None
    if "stress" in trial.keys["material"].get("cyclic_curve", {}):  # on the flat curve, one cycle ratchets the next
        return None
    stress = np.ravel(trial.tables[first.pop("history")["file"]]).tolist()
    first |= {"load": [{"type": "tension", "stress": stress}], "time": list(range(len(stress)))}
    return trial


def as_outline(trial: Trial) -> Trial | None:
    geometry = trial.keys.get("geometry", {})
    if trial.shape == "edge-crack-plate":
        left, right, own = 0, geometry["width"], {"state": geometry["state"], "thickness": geometry["thickness"]}
    elif trial.shape in ("solid-cylinder", "hollow-cylinder"):
        left, right, own = geometry.get("bore_radius", 0), geometry["radius"], {"state": "axisymmetric"}
    else:
        return None
    points = rectangle(left, right, geometry["height"] / 2)[::-1]
    trial.keys["geometry"] = {"type": "outline", "points": points, "mouth": [place(trial, 0), 0], **own}
    return trial


def as_whole(trial: Trial, degrees: float = 0, mirrored: bool = False) -> Trial | None:
    """A plate is turned and mirrored as a whole. A body of revolution can only be mirrored along its axis."""
    keys, by_x = trial.keys, "region" in trial.keys or any(load["type"] == "residual" for load in trial.loads)
    endless = keys["crack"].get("orientation") == "axial" and "shape" not in keys["crack"]
    if endless or "tip" in keys["model"] or not as_outline(trial) or keys["geometry"]["state"] == "3d":
        return None
    geometry = keys["geometry"]
    (left, top), (right, _) = geometry["points"][:2]
    revolved = geometry["state"] == "axisymmetric"
    turn = cmath.rect(1, math.radians(0 if revolved or by_x else degrees))

    def moved(x: float, y: float) -> list[float]:
        z = turn * complex(x, 17 + (-y if mirrored else y))
        return [z.real, z.imag]

    names = ("bottom", "outer" if revolved else "right", "top", "inner" if revolved else "left")
    corners = (right, -top), (right, top), (left, top), (left, -top)
    points = [{"to": moved(*corner), "name": name} for corner, name in zip(corners, names, strict=True)]
    geometry |= {"symmetric": False, "points": points, "mouth": moved(*geometry["mouth"])}
    return trial


def as_log(trial: Trial) -> Trial | None:
    """The first regime's path, three times over. An anchor or closure would share a wake only in the path."""
    first, model = trial.keys["regime"][0], trial.keys["model"]
    paths = _paths(first)
    if not paths or first.get("periodic") is False or trial.solves_cycles or model.get("pair_regimes"):
        return None
    timed, count = "time" in first, len(paths[0][0][paths[0][1]])
    if not timed and any(key == "speed" for _, key in paths):  # with no times, a squared speed goes straight
        return None
    step, rows = first.pop("time", [0, 1])[1], [[load[key][row] for load, key in paths] for row in range(count - timed)]
    trial.tables["log.csv"] = [[step * number, *row] for number, row in enumerate([*rows * 3, rows[0]])]
    for number, (load, key) in enumerate(paths, 2):
        load[key] = {"column": number}
    first |= {"log": {"file": "log.csv", "time": 1}, "per_year": first["per_year"] / 3}
    return trial


def shifted_phase(trial: Trial) -> Trial | None:
    first = trial.keys["regime"][0]
    if "history" in first:
        name = first["history"]["file"]
        trial.tables[name] = trial.tables[name][3:] + trial.tables[name][:3]
        return trial
    if not _paths(first) or first.get("periodic") is False:
        return None
    for load, key in _paths(first):
        values = load[key]
        load[key] = values[2:] + values[1:3] if "time" in first else values[2:] + values[:2]
    return trial


def temperature_as_load(trial: Trial) -> Trial | None:
    first = trial.keys["regime"][0]
    if "stress_free_temperature" not in trial.keys["model"] or "history" in first or "time" in first:
        return None
    first["load"] = [*first.get("load", []), {"type": "temperature", "temperature": 20}]
    return trial


def dense_lengths(trial: Trial) -> Trial | None:
    crack = trial.keys["crack"]
    if trial.shape not in SECTIONS or not crack["initial"] or "shape" in crack:
        return None
    crack["lengths"] = np.linspace(crack["initial"], crack["final"], 8 if trial.solves_cycles else 40).round(4).tolist()
    return trial


def more_load(trial: Trial, factor: float = 1.12) -> Trial | None:
    """Heat may act against the other loads, so those alone are not more load."""
    for regime in trial.keys["regime"]:
        if "time" in regime:
            return None
        if "max_stress" in regime:
            regime["max_stress"] *= factor
        for load, key in _paths(regime):
            load[key] = [value * factor ** (0.5 if key == "speed" else 1) for value in load[key]]
    trial.tables = {name: [[*row[:-1], row[-1] * factor] for row in rows] for name, rows in trial.tables.items()}
    return trial


def longer_flaw(trial: Trial) -> Trial | None:
    crack, model = trial.keys["crack"], trial.keys["model"]
    if not (crack["initial"] or model.get("anchor") or model.get("closure")):
        return None
    step = (
        round(0.1 * (crack["final"] - crack["initial"]), 4) if crack["initial"] else 0.05 if "anchor" in model else 0.2
    )
    trial.keys["crack"] |= {key: crack[key] + step for key in ("initial", "half_length") if key in crack}
    return trial


def tensile_residual(trial: Trial) -> Trial | None:
    if trial.shape not in SECTIONS or trial.method == "two-stage" or any("history" in r for r in trial.keys["regime"]):
        return None
    for regime in trial.keys["regime"]:
        regime["load"] = [*regime.get("load", []), {"type": "residual", "x": [-20, 200], "stress": [10, 10]}]
    return trial


def one_more_cycle(trial: Trial) -> Trial:
    first = trial.keys["regime"][0]
    if "k_table" in first or "load" in first:
        extra = more_load(Trial({"regime": [trial.copy().keys["regime"][0]]}), 0.5)
        trial.keys["regime"].append(extra.keys["regime"][0] if extra else dict(first))
    else:
        trial.keys["regime"].append({"max_stress": 30, "ratio": -1, "per_year": first["per_year"]})
    return trial
