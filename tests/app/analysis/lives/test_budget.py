"""The error budget: which cycles are solved in full, and the numerical error that a run estimates."""

import numpy as np
import pytest

import striation
from sample_cases import NARROW_PLATE, PARIS, STEEL, by_paris, changed
from striation.analysis.cracks.choice import crack_of
from striation.analysis.lives.by_anchor import anchored_life
from striation.analysis.solving import tasks
from striation.analysis.solving.workers import Workers
from striation.benchmarks.measured.anchoring import centre_crack, handbook_range, yielding_case
from striation.kinetics.engine.limits import Limits
from striation.meshing.mesh import MeshingError
from striation.report.summary import findings

pytestmark = pytest.mark.slow
S355 = {"name": "S355", "paris": PARIS}


def budget_of(keys):
    case = striation.load_case(keys)
    with Workers(1, None, cache=True) as workers:
        crack = crack_of(case, workers)
        budget = anchored_life(crack, Limits(case.path.final, crack.limits)).budget
    return budget, [cycle for regime in budget.tips.tip_readings for cycle in regime.values]


def yielding(*regimes):
    return centre_crack("plane-stress", S355, 0, 0, anchor="paris") | {"regime": list(regimes)}


def test_under_small_scale_yielding_nothing_is_solved_in_full():
    budget, cycles = budget_of(centre_crack("plane-strain", S355, 60, 0, anchor="paris"))
    assert sum(budget.weights.values()) < 0.3 and not any(cycle.full for cycle in cycles)


def test_the_weights_add_up_to_the_laws_exponent_and_pick_the_regime_that_matters():
    case = yielding({"max_stress": 300, "ratio": -1}, {"max_stress": 310, "ratio": -1, "share": 1e-4})
    budget, cycles = budget_of(case)
    assert budget.tips.tables[0].yielding.min() > 0.25  # so the rate is the law's at the equivalent range
    assert sum(budget.weights.values()) == pytest.approx(PARIS["exponent"], rel=0.01)
    assert {cycle.task.cycle.values.max() for cycle in cycles if cycle.full} == {300}


def test_rough_solves_are_corrected_by_the_few_in_full(monkeypatch):
    case = changed(yielding({"max_stress": 300, "ratio": -1}), "crack.lengths", [5, 5.25, 5.5, 5.75, 6])
    full, run = striation.run(changed(case, "model.increments", 16)), tasks.CycleTask.run

    def spoiled(task, checkpoint):
        solution = run(task, checkpoint)
        solution.root_amplitude[:] *= 1.05 if task.mesh.refinement < 1 else 1
        return solution

    monkeypatch.setattr(tasks.CycleTask, "run", spoiled)
    budget, cycles = budget_of(case)
    assert sum(bool(cycle.full) for cycle in cycles) == 2
    assert budget.life.total == pytest.approx(full.cycles, rel=0.01)  # it would be 7% short otherwise


def test_a_cycle_whose_rough_mesh_fails_is_solved_in_full(monkeypatch):
    case, mesh = centre_crack("plane-stress", S355, 100, 0, anchor="paris"), tasks.converged_mesh

    def only_fine(section, length, segment, refinement, *rest):
        if refinement < 1:
            raise MeshingError("folded")
        return mesh(section, length, segment, refinement, *rest)

    monkeypatch.setattr(tasks, "converged_mesh", only_fine)
    assert all(cycle.full and not cycle.rough for cycle in budget_of(case)[1])


def test_a_regime_that_hardly_grows_the_crack_gets_fewer_lengths():
    case = yielding({"max_stress": 100, "ratio": 0}, {"max_stress": 20, "ratio": 0})
    main, minor = striation.run(case | {"crack": {"initial": 0.5, "final": 20}}).regimes
    assert len(minor.length_mm) == 3 < len(main.length_mm) and len(minor.strain_amplitude) == 3


def test_a_long_crack_has_the_handbooks_range_however_short_it_began():
    case = changed(yielding_case("plane-stress", 320, 0, 1), "model.segment", None)
    result = striation.run(case | {"crack": {"initial": 0.1, "final": 5, "lengths": [0.1, 5]}})
    ranges = result.regimes[0].equivalent_k_range_mpa_sqrt_m
    assert result.segment_mm == 0.005 and "tip-overstrained" not in result.warning_codes
    assert 1 < ranges[-1] / handbook_range("plane-stress", 320) < 1.04  # a slit of 0.005 mm gives 0.975


def test_a_narrow_range_on_a_high_mean_is_not_lost_in_the_rough_tolerance():
    regime = striation.run(centre_crack("plane-strain", S355, 150, 0.97, anchor="paris")).regimes[0]
    elastic = np.subtract(regime.k_max_mpa_sqrt_m, regime.k_min_mpa_sqrt_m)
    assert regime.equivalent_k_range_mpa_sqrt_m == pytest.approx(elastic, rel=0.06)


@pytest.mark.parametrize(
    "case",
    [
        yielding({"max_stress": 230, "ratio": -1}) | {"crack": {"initial": 5, "final": 5.1, "lengths": [5]}},
        by_paris(NARROW_PLATE, 2, 30, {"max_stress": 100, "ratio": 0}, material=STEEL | {"toughness": 30}),
    ],
    ids=["anchored", "by a law"],
)
def test_the_estimate_bounds_the_change_at_double_refinement(case):
    result = striation.run(case, check=True)
    refinable = result.numerical_error - result.error_budget.get("width of the slit", 0)
    assert 0 < abs(result.check.error) < refinable < 0.04
    assert result.numerical_error == pytest.approx(sum(result.error_budget.values()), abs=1e-4)
    assert f"up to {result.numerical_error:.1%} of the life" in findings(result)["Numerical error"][0]


def test_the_estimate_follows_the_laws_exponent_and_needs_a_life():
    def run(**law):
        material = STEEL | {"paris": PARIS | law}
        return striation.run(by_paris(NARROW_PLATE, 2, 4, {"max_stress": 100, "ratio": 0}, material=material))

    assert run(exponent=6).error_budget["elastic K"] == pytest.approx(2 * run().error_budget["elastic K"], rel=0.02)
    assert (run(threshold=50).numerical_error, run(threshold=50).error_budget) == (None, {})


def test_life_left_is_exact_where_it_is_a_small_part_of_the_life():
    regimes = [{"max_stress": 100, "ratio": 0.1, "share": 3000}, {"max_stress": 190, "ratio": -1, "share": 1}]
    case = yielding(*regimes) | {
        "geometry": {"type": "centre-crack-plate", "width": 100, "height": 200, "state": "plane-stress"},
        "crack": {"initial": 1, "final": 30},
        "model": {"anchor": "rate-table"},
        "inspection": {"measured_length": [26]},
    }
    late = striation.run(case | {"crack": {"initial": 26, "final": 30}}).cycles
    result = striation.run(case)
    assert late < result.cycles / 100 and result.decisions.life_left[0].cycles == pytest.approx(late, rel=0.05)


def test_a_crack_that_is_mostly_closed_owns_up_to_the_width_of_its_slit():
    case = yielding({"max_stress": 60, "ratio": -4}) | {"crack": {"initial": 0.2, "final": 0.21, "lengths": [0.2]}}
    wide, narrow = (striation.run(changed(case, "model.segment", width)) for width in (0.02, 0.005))
    assert 0.1 < narrow.cycles / wide.cycles - 1 < wide.error_budget["width of the slit"] < 2


def test_a_notch_under_compression_is_not_left_to_rough_solves():
    """They give a range that is 3% low here: a life 9% too long, or an arrest just under a threshold."""
    notch = {"type": "notched-plate", "width": 60, "height": 120, "notch_depth": 5, "notch_radius": 1.5, "notches": 2}
    case = yielding({"load": [{"type": "tension", "stress": [-200, 0]}]}) | {
        "geometry": notch | {"state": "plane-strain"},
        "crack": {"initial": 0.2, "final": 0.21, "lengths": [0.2]},
    }
    full = striation.run(changed(case, "model.increments", 16))
    assert striation.run(case).cycles == pytest.approx(full.cycles, rel=0.01)
    threshold = 0.99 * full.regimes[0].equivalent_k_range_mpa_sqrt_m[0] / 0.674
    near = changed(case, "material.paris", PARIS | {"threshold": threshold})
    assert striation.run(near).cycles == pytest.approx(full.cycles, rel=0.01)
    # With no strain-life curve, nothing but growth can carry the crack past a false arrest.
    curve = {"strength_coefficient": 595.85, "hardening_exponent": 0.0757}
    bare = case | {"material": {"young_modulus": 211600, "poisson_ratio": 0.3, "cyclic_curve": curve, "paris": PARIS}}
    full = striation.run(changed(bare, "model.increments", 16))
    threshold = 0.99 * full.regimes[0].equivalent_k_range_mpa_sqrt_m[0] / 0.674
    near = changed(bare, "material.paris", PARIS | {"threshold": threshold})
    assert striation.run(near).cycles == pytest.approx(full.cycles, rel=0.01)
