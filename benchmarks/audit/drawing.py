"""Random cases over every geometry, load, method and option. A new feature joins the audit here."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from striation.benchmarks.audit.trial import Trial
from striation.benchmarks.cases import Keys

Item = TypeVar("Item")

UNITS = {"rate_unit": "m/cycle", "k_unit": "MPa*sqrt(m)"}
LAWS = ("paris", "walker", "newman", "nasgro", "rate-table", "two-slope", "generic", "energy", "two-stage")
FRONTS = ("infinite-sheet", "surface-crack-plate", "embedded-crack-plate")
PLATES = ("edge-crack-plate", "double-edge-plate", "centre-crack-plate", "notched-plate", "holed-plate")
CYLINDERS = ("solid-cylinder", "hollow-cylinder", "grooved-cylinder")
SECTIONS = (*PLATES, *CYLINDERS, "hollow-cylinder", "compact-tension", "outline")
WALL = 40.0  # mm that every meshed crack has to cross
THERMAL = {"expansion": 1.2e-5, "density": 7850, "conductivity": 36, "specific_heat": 600}
STRAIN_LIFE = {
    "fatigue_strength": 950,
    "strength_exponent": -0.09,
    "fatigue_ductility": 0.7,
    "ductility_exponent": -0.65,
}


class Dice:
    """Plain Python values with three digits, so that a case reads well."""

    def __init__(self, *seed: int) -> None:
        self.rng = np.random.default_rng(seed)

    def chance(self, probability: float) -> bool:
        return bool(self.rng.random() < probability)

    def pick(self, items: Sequence[Item]) -> Item:
        return items[int(self.rng.integers(len(items)))]

    def between(self, low: float, high: float) -> float:
        return float(f"{self.rng.uniform(low, high):.3g}")


def draw(seed: int, number: int, cheap: bool = False) -> Trial:
    """A `cheap` case solves no cycle and no heat."""
    dice = Dice(seed, number)
    solved = not cheap and dice.chance(0.18)
    shape = dice.pick(
        SECTIONS if solved or dice.chance(0.3 if cheap else 0.55) else (*FRONTS, FRONTS[0], FRONTS[0], "", "")
    )
    law = dice.pick(("paris", "paris", "walker", *LAWS))
    plain = law == "two-stage"  # it needs a nominal stress
    shape = FRONTS[0] if plain and shape in ("", "compact-tension") and not solved else shape
    law = "paris" if plain and shape == "compact-tension" else law
    trial = Trial({"crack": _crack(dice, shape, solved), "material": _material(dice, law), "model": {"method": law}})
    if shape:
        trial.keys["geometry"] = _geometry(dice, shape, solved)
    count = 1 + dice.chance(0.15 if solved else 0.4)
    trial.keys["regime"] = [_regime(dice, trial, index, law == "two-stage", solved, cheap) for index in range(count)]
    if solved:
        _solve_cycles(dice, trial, law)
    _options(dice, trial, law)
    _flaw(dice, trial)
    return trial


def _geometry(dice: Dice, shape: str, solved: bool) -> Keys:
    state = dice.pick(("plane-stress", "plane-stress", "plane-strain", *([] if solved else ["3d"])))
    plate: Keys = {"height": 160, "state": state, "thickness": 10}
    hole = [dice.between(8, 14), dice.between(4, 7)]
    holes = [[[hole[0] + x, hole[1] + y] for x, y in ((0, -2), (3, 0), (0, 2), (-3, 0))]]
    sizes: dict[str, Keys] = {
        "edge-crack-plate": plate | {"width": WALL},
        "double-edge-plate": plate | {"width": 2 * WALL},
        "centre-crack-plate": plate | {"width": 2 * WALL},
        "notched-plate": plate
        | {"width": 2 * WALL + 8, "notch_depth": 4, "notch_radius": dice.between(1, 4), "notches": 2},
        "holed-plate": plate | {"width": 2 * WALL + 12, "hole_radius": 6},
        "compact-tension": {"width": WALL, "thickness": 10, "state": state},
        "solid-cylinder": {"radius": WALL, "height": 160},
        "hollow-cylinder": {
            "radius": 100,
            "bore_radius": 60,
            "height": 240,
            "crack_side": dice.pick(("inner", "outer")),
        },
        "grooved-cylinder": {
            "radius": WALL + 14,
            "bore_radius": 10,
            "height": 200,
            "groove_depth": 4,
            "groove_radius": 2,
        },
        "outline": {"state": state, "thickness": 10, "points": rectangle(0, WALL, 80), "holes": holes, "mouth": [0, 0]},
        "infinite-sheet": {},
        "surface-crack-plate": {"thickness": 40},
        "embedded-crack-plate": {"thickness": 80},
    }
    return {"type": shape, **sizes[shape]}


def rectangle(left: float, right: float, top: float) -> list[list[float]]:
    return [[left, 0], [right, 0], [right, top], [left, top]]


def _crack(dice: Dice, shape: str, solved: bool) -> Keys:
    initial = dice.between(12, 16) if shape == "compact-tension" else dice.between(1, 6)
    final = round(initial + dice.between(0.5, 2) if solved else min(initial + dice.between(4, 18), 24), 2)
    shaped = {"half_length": round(initial * dice.between(0.9, 1.4), 2)} if shape in FRONTS[1:] else {}
    return {"initial": initial, "final": final, **shaped}


def _material(dice: Dice, law: str) -> Keys:
    threshold = dice.between(2, 9) if dice.chance(0.5) else 0
    power: Keys = {"coefficient": 1e-11, "exponent": dice.between(2.6, 3.8), "threshold": threshold, **UNITS}
    curves = [{"ratio": r, "delta_k": [k, 2 * k, 10 * k], "rate": [1e-10, 5e-9, 1e-6]} for r, k in ((0, 5), (0.6, 3))]
    stages = [
        {"from_ratio": r, "coefficient": [c * 1e-16, c * 1e-11], "exponent": [8, 3]} for r, c in ((0, 1), (0.5, 2))
    ]
    constants: dict[str, Keys] = {
        "paris": power,
        "walker": power | {"ratio_exponent": dice.between(0.4, 0.9)},
        "newman": power | {"constraint": 2},
        "nasgro": power | {"constraint": 2, "threshold_exponent": 0.5, "toughness_exponent": 0.5},
        "rate-table": {"curve": curves, "threshold": threshold, **UNITS},
        "two-slope": {"curve": stages, "threshold": threshold, **UNITS},
        "generic": {"factor": 2, "points": 1},
        "energy": {"coefficient": 40, "zone_stress": 580, "threshold": threshold},
        "two-stage": {"damage_coefficient": 3.33e-29, "damage_exponent": 9.23, "mean_stress_exponent": 3.57},
    }
    material = {
        "young_modulus": 200_000,
        "poisson_ratio": 0.3,
        "yield_strength": 420,
        "ultimate_strength": 650,
        **THERMAL,
    }
    tough = law in ("nasgro", "energy") or dice.chance(0.3)
    return material | {law.replace("-", "_"): constants[law]} | ({"toughness": dice.between(35, 90)} if tough else {})


def _regime(dice: Dice, trial: Trial, index: int, plain: bool, solved: bool, cheap: bool) -> Keys:
    peak, ratio = dice.between(50, 260 if solved else 170), dice.pick((-3, -1, -1, 0, 0, 0.1, 0.5, 0.7))
    peak = round(peak / max(1, -ratio), 1)
    regime: Keys = {"per_year": dice.pick((1, 30, 1000))}
    if not trial.shape:
        trial.tables[name := f"k{index}.csv"] = _k_table(dice)
        return regime | {"k_table": {"file": name, "unit": UNITS["k_unit"]}, "ratio": ratio}
    if trial.shape == "compact-tension" or (trial.shape in SECTIONS and not plain and dice.chance(0.6)):
        return regime | _loads(dice, trial, peak, ratio, heat=not cheap and dice.chance(0.1 if solved else 0.2))
    if dice.chance(0.12 if solved else 0.55):
        points = dice.pick((8, 8, 24) if solved else (8, 24, 140, 600, 6000))
        stress = dice.rng.normal(dice.between(-0.6, 0.5), 0.3, points)
        if dice.chance(0.4):  # a few large cycles, and many much alike
            stress = np.where(np.arange(points) % 2, 0, dice.rng.uniform(0.5, 0.65, points))
        stress[0] = dice.between(0.7, 1)
        trial.tables[name := f"history{index}.csv"] = (peak * stress[:, None]).round(2).tolist()
        return regime | {"history": {"file": name}}
    return regime | {"max_stress": peak, "ratio": ratio}


def _k_table(dice: Dice) -> list[list[float]]:
    """It jumps between two close lengths, as K does at a joint."""
    joint = dice.between(6.5, 10)
    lengths = np.array([1, joint - 0.1, joint + 0.1, 15, 25])
    k = dice.between(4, 8) * np.sqrt(lengths) * np.where(lengths > joint, dice.between(0.8, 1.4), 1)
    return list(np.column_stack([lengths, k]).round(2).tolist())


def _loads(dice: Dice, trial: Trial, peak: float, ratio: float, heat: bool) -> Keys:
    """Every path passes through no load, so that more load can only add to K."""
    shape, geometry, instants = trial.shape, trial.keys["geometry"], dice.pick((3, 3, 6, 9))
    course = [0, 1, ratio, *(dice.between(min(ratio, 0), 1) for _ in range(instants - 3))]

    def path(size: float) -> list[float]:
        return [float(f"{size * value:.4g}") for value in course]

    loads: list[Keys] = [{"type": "tension", "stress": path(peak)}]
    if shape == "compact-tension":
        loads = [{"type": "force", "force": path(40 * peak)}]
    elif shape in ("edge-crack-plate", "outline") and dice.chance(0.4):
        loads.append({"type": "bending", "stress": list(np.roll(path(0.4 * peak)[1:], 1).tolist())})
        loads[-1]["stress"].insert(0, 0)
    elif shape in PLATES and dice.chance(0.25):
        loads = [{"type": "displacement", "displacement": path(80 * peak / 200_000)}]
    elif shape == "hollow-cylinder":
        wet = geometry["crack_side"] == "inner"
        loads.append(
            {"type": "pressure", "edges": ["inner", "crack"][: 1 + wet], "pressure": np.abs(path(0.2 * peak)).tolist()}
        )
    if shape in CYLINDERS and dice.chance(0.3):
        loads.append({"type": "rotation", "speed": np.abs(path(15_000)).tolist()})
    if dice.chance(0.35):
        loads.append(_residual(dice, trial))
    if not (heat and shape in CYLINDERS):
        return {"load": loads}
    period, edges = dice.pick((20, 200, 2000)), geometry.get("crack_side", "outer")
    fluid = [100, 100 - dice.between(30, 80), *(dice.between(40, 140) for _ in range(instants - 2)), 100]
    for load in loads:
        for values in [] if load["type"] == "residual" else [v for k, v in load.items() if k not in ("type", "edges")]:
            values.append(values[0])
    loads.append({"type": "convection", "edges": edges, "temperature": fluid, "film_coefficient": 4000})
    return {"load": loads, "time": [period * step for step in range(instants + 1)], "periodic": dice.chance(0.7)}


def place(trial: Trial, length: float) -> float:
    """The x of a crack's tip."""
    mouth, direction = {
        "notched-plate": (4, 1),
        "holed-plate": (6, 1),
        "solid-cylinder": (WALL, -1),
        "grooved-cylinder": (WALL + 10, -1),
        "hollow-cylinder": (60, 1) if trial.keys.get("geometry", {}).get("crack_side") == "inner" else (100, -1),
    }.get(trial.shape, (0, 1))
    return round(mouth + direction * length, 3)


def _residual(dice: Dice, trial: Trial) -> Keys:
    """A narrow band somewhere on the path."""
    crack, width = trial.keys["crack"], dice.between(0.3, 2)
    middle, level = dice.between(crack["initial"], crack["final"]), dice.between(-30, 30)
    x = [place(trial, middle + width * step) for step in (-1, -0.5, 0.5, 1)]
    return {"type": "residual", "x": x, "stress": [level, *[dice.between(-150, 300)] * 2, level]}


def _solve_cycles(dice: Dice, trial: Trial, law: str) -> None:
    keys, flat = trial.keys, {"strain": [0.001, 0.002, 0.05], "stress": [200, 200, 200]}
    hardening = dice.pick(
        ({"strength_coefficient": 600, "hardening_exponent": 0.08},) * 4
        + ({"strength_coefficient": 1100, "hardening_exponent": 0.19},) * 3
        + (flat,)
    )
    keys["material"] |= {"cyclic_curve": hardening, "strain_life": dict(STRAIN_LIFE)}
    plain = trial.shape in (*PLATES[:3], *CYLINDERS[:2])
    options: list[Keys] = [{"anchor": law}] * 6 + [{}, {"closure": True}, {"mean_stress": "swt"}, {"method": "neuber"}]
    keys["model"] = {"method": "damage"} | dice.pick([*options, {"tip": "published"} if plain else {}])
    if trial.shape in ("notched-plate", "holed-plate", "grooved-cylinder") and dice.chance(0.5):
        keys["crack"] = {"initial": 0, "final": 0.6}


def _options(dice: Dice, trial: Trial, law: str) -> None:
    keys, model, crack = trial.keys, trial.keys["model"], trial.keys["crack"]
    if len(keys["regime"]) > 1 and dice.chance(0.5):
        model["pair_regimes"] = True
    if trial.shape and "tip" not in model and crack["initial"] and dice.chance(0.06 if trial.solves_cycles else 0.15):
        joint = place(trial, dice.between(crack["initial"], crack["final"]))
        other = keys["material"] | {"young_modulus": dice.pick((170_000, 200_000)), "expansion": 1.6e-5}
        keys["region"] = [{"material": other, dice.pick(("x_min", "x_max")): joint}]
        if trial.shape in SECTIONS and law != "two-stage" and dice.chance(0.6):
            model["stress_free_temperature"] = dice.pick((0, 60, 120))
    if trial.shape not in FRONTS[1:] and "region" not in keys and dice.chance(0.05 if trial.solves_cycles else 0.15):
        keys["scatter"] = {"load": {"distribution": "normal", "std": 0.08}, "samples": 20_000}
    if dice.chance(0.15):
        keys["inspection"] = {"measured_length": round((crack["initial"] + crack["final"]) / 2, 2), "required_years": 5}


def _flaw(dice: Dice, trial: Trial) -> None:
    keys, crack, model = trial.keys, trial.keys["crack"], trial.keys["model"]
    if trial.shape and "toughness" in keys["material"] and dice.chance(0.35 if trial.shape in FRONTS else 0.2):
        keys["assessment"] = {"curve": dice.pick(("bs7910", "api579"))}
    if trial.shape == "hollow-cylinder" and all("load" in own for own in keys["regime"]) and dice.chance(0.5):
        crack["orientation"] = "axial"
    by_law = not trial.solves_cycles or "anchor" in model
    if trial.shape in (*PLATES, *CYLINDERS, "outline") and by_law and crack["initial"] and dice.chance(0.4):
        shapes = ("surface", "surface", "embedded", "corner" if trial.shape in PLATES else "surface")
        crack["shape"] = "embedded" if trial.shape == "centre-crack-plate" else dice.pick(shapes)
        crack["half_length"] = round(crack["initial"] * dice.between(0.7, 4), 2)
        if crack["shape"] == "embedded":
            crack["centre"] = round(crack["initial"] * dice.between(1.3, 4), 2)
        if trial.shape not in CYLINDERS:
            keys["geometry"] |= {"thickness": 60, "state": keys["geometry"]["state"].replace("3d", "plane-strain")}
