"""Make the table of surface flaws, and compare its solves with handbooks, the section solver and a finer mesh."""

import math
from collections.abc import Iterator
from functools import cache

from threadpoolctl import threadpool_limits

from striation.benchmarks.bench import Bench
from striation.benchmarks.cases import Keys
from striation.benchmarks.flaws.factors import Factors, factors_of
from striation.benchmarks.flaws.flaw import Flaw
from striation.benchmarks.flaws.solve import POISSON
from striation.benchmarks.flaws.table import flaws, write
from striation.benchmarks.rows import Row

NAMES = "G0, deepest", "G1, deepest", "G0, surface", "G1, surface"
TOLERANCES = 0.03, 0.03, 0.05, 0.05
SMALL_AND_STEEP = (
    "At the surface G1 is small and steep along the front: ours reaches the handbooks' within 5° of the surface."
)


def _from_falling_stress(f0_deepest: float, f1_deepest: float, f0_surface: float, f1_surface: float) -> Factors:
    """Convert handbook factors whose F1 is for a stress of 1 − x/a."""
    return Factors(f0_deepest, f0_deepest - f1_deepest, f0_surface, f0_surface - f1_surface)


HANDBOOKS = {
    "Shiratori 1990": {
        Flaw("plate", 0, 0.2, 0.4): _from_falling_stress(1.119, 0.435, 0.810, 0.678),
        Flaw("plate", 0, 0.4, 1): _from_falling_stress(1.083, 0.330, 1.220, 1.010),
        Flaw("plate", 0, 0.6, 0.2): _from_falling_stress(1.651, 0.795, 0.882, 0.718),
    },
    "API 579, second-hand": {
        Flaw("axial-inner", 1 / 6, 0.4, 0.5): Factors(1.129, 0.697, 0.969, 0.171),
        Flaw("axial-inner", 1 / 6, 0.6, 0.25): Factors(1.496, 0.813, 0.905, 0.180),
        Flaw("axial-outer", 1 / 6, 0.4, 0.5): Factors(1.228, 0.748, 1.037, 0.183),
        Flaw("axial-outer", 1 / 6, 0.6, 0.25): Factors(1.815, 0.936, 0.937, 0.173),
        Flaw("axial-inner", 1 / 6, 0.4, 0): Factors(1.833, 0.955),
    },
}
RING_CRACKS = [
    Flaw("circumferential-inner", 0.05, 0.6, 0),
    Flaw("circumferential-inner", 0.8, 0.4, 0),
    Flaw("circumferential-outer", 0.5, 0.8, 0),
    Flaw("circumferential-outer", 1, 0.4, 0),
]
REFINED = [
    Flaw("plate", 0, 0.02, 2),
    Flaw("plate", 0, 0.8, 0.125),
    Flaw("axial-inner", 0.8, 0.6, 0.25),
    Flaw("axial-outer", 0.05, 0.8, 0.125),
    Flaw("circumferential-inner", 0.8, 0.4, 1),
    Flaw("circumferential-outer", 0.05, 0.8, 0.125),
    Flaw("circumferential-outer", 1, 0.8, 1),
]
"""The grid's corners, where the mesh is most distorted."""
REFINEMENT = 1.5


def flaw_table(bench: Bench) -> Iterator[Row]:
    solved, grid = cache(factors_of), list(flaws())
    with threadpool_limits(1):  # the bands are too narrow to gain from threads
        for done, flaw in enumerate(grid, 1):
            solved(flaw)
            if bench.progress:
                bench.progress(done, len(grid))
        write({flaw: solved(flaw) for flaw in grid}, bench.folder / "surface-flaws.csv")

        for source, printed in HANDBOOKS.items():
            for flaw, factors in printed.items():
                for name, ours, theirs, tolerance in zip(NAMES, solved(flaw), factors, TOLERANCES, strict=True):
                    if theirs is not None:
                        reason = SMALL_AND_STEEP if name == NAMES[-1] else ""
                        yield Row(f"{_label(flaw)}: {name}", ours, theirs, source, tolerance, known_difference=reason)
        for flaw in RING_CRACKS:
            yield Row(f"{_label(flaw)}: G0", solved(flaw).g0_deepest, _ring_g0(bench, flaw), "section solver", 0.01)
        for flaw in REFINED:
            for name, ours, finer in zip(NAMES, solved(flaw), factors_of(flaw, REFINEMENT), strict=True):
                yield Row(f"{_label(flaw)}: {name}", ours, finer, f"refinement {REFINEMENT}", 0.01)


def _label(flaw: Flaw) -> str:
    wall = f", t/R {flaw.wall_over_outer_radius:.3g}" if flaw.wall_over_outer_radius else ""
    return f"{flaw.crack}{wall}, a/t {flaw.depth_over_wall:g}, a/c {flaw.depth_over_half_length:g}"


def _ring_g0(bench: Bench, flaw: Flaw) -> float:
    """Compute a ring crack's G0 by the axisymmetric solver and J integral, which share no code with these solves."""
    wall_mm, stress = 100, 10
    radius, depth = wall_mm / flaw.wall_over_outer_radius, wall_mm * flaw.depth_over_wall
    geometry: Keys = {"type": "solid-cylinder", "radius": radius, "height": 8 * radius}
    if radius > wall_mm:
        geometry |= {"type": "hollow-cylinder", "bore_radius": radius - wall_mm, "crack_side": flaw.crack.split("-")[1]}
    paris = {"coefficient": 1e-11, "exponent": 3, "rate_unit": "m/cycle", "k_unit": "MPa*sqrt(m)"}
    case = {
        "geometry": geometry,
        "crack": {"initial": depth, "final": depth + 1, "lengths": [depth, depth + 1]},
        "material": {"young_modulus": 200_000, "poisson_ratio": POISSON, "paris": paris},
        "regime": [{"max_stress": stress, "ratio": 0}],
        "model": {"method": "paris"},
    }
    return bench.run(case).regimes[0].k_max_mpa_sqrt_m[0] / (stress * math.sqrt(math.pi * depth / 1000))
