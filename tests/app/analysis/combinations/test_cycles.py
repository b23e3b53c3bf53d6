"""Counting, pairing and data by temperature give one answer, whatever the crack and however the loads are stated."""

import numpy as np
import pytest

import striation
from sample_cases import NARROW_PLATE, PARIS, STEEL, by_paris, changed, flawed, tension

PLATE = {"type": "surface-crack-plate", "thickness": 40}
NOTCHED = {"type": "notched-plate", "width": 100, "height": 400, "state": "plane-strain"}
NOTCHED |= {"notch_depth": 10, "notch_radius": 5, "notches": 2}
YIELDING = STEEL | {"yield_strength": 355, "ultimate_strength": 500, "walker": PARIS | {"ratio_exponent": 0.5}}
YIELDING |= {"cyclic_curve": {"strength_coefficient": 900, "hardening_exponent": 0.15}}

CRACKS = {
    "flaw": lambda *regimes, **keys: flawed(PLATE, (3, 9, 20), *regimes, **keys),
    "through crack": lambda *regimes, **keys: by_paris(NARROW_PLATE, 3, 10, *regimes, **keys),
}
each_crack = pytest.mark.parametrize("crack", CRACKS.values(), ids=CRACKS)


def cycles(case):
    return striation.run(case).cycles


@each_crack
def test_pairing_keeps_every_one_of_several_equal_largest_cycles(crack):
    blocks = crack(tension(*[0, 120] * 10), tension(10, 11), pair_regimes=True)
    assert cycles(blocks) == pytest.approx(2 * cycles(crack(tension(0, 120))) / 10, rel=1e-3)


@each_crack
def test_tied_cycles_do_not_hide_the_warning_that_regimes_are_unpaired(crack):
    result = striation.run(crack(tension(*[100, 140] * 3), tension(0, 40)))
    factor = result.warning_life_factors[result.warning_codes.index("regimes-unpaired")]
    assert factor == pytest.approx((2 * 40**3 + 140**3) / (4 * 40**3), rel=0.01)


@each_crack
def test_a_cold_cycle_does_not_take_the_law_of_a_hot_one_in_its_pass(crack):
    laws = [PARIS | {"temperature": 20}, PARIS | {"coefficient": 1e-10, "temperature": 400}]
    path = tension(0, 120, 0, 120, 0, 120, 0, 0, 60, 0)
    path["load"].append({"type": "temperature", "temperature": [20] * 7 + [400] * 3})
    expected = cycles(crack(tension(0, 120))) / (3 + 10 * 0.5**3)
    assert cycles(crack(path, material=STEEL | {"paris": laws})) == pytest.approx(expected, rel=2e-3)


@each_crack
def test_a_trough_in_the_toughness_is_found_between_two_instants(crack):
    table = {"toughness": [90, 90, 17, 90, 90], "toughness_temperatures": [20, 199, 200, 201, 400]}
    path = tension(0, 120, 120, 0)
    path["load"].append({"type": "temperature", "temperature": [20, 20, 400, 400]})
    passing = striation.run(crack(path, material=STEEL | table))
    brittle = striation.run(crack(tension(0, 120), material=STEEL | {"toughness": 17}))
    assert (passing.stop, passing.cycles) == ("fracture", pytest.approx(brittle.cycles, rel=1e-3))


@pytest.mark.parametrize("law", ["nasgro", "energy"])
def test_a_law_takes_the_toughness_at_its_cycles_temperature(law):
    nasgro = PARIS | {"constraint": 2, "threshold_exponent": 0.5, "toughness_exponent": 0.5}
    steel = STEEL | {"nasgro": nasgro, "energy": {"coefficient": 1, "zone_stress": 600}}
    case = by_paris({"type": "infinite-sheet"}, 5, 400, {"max_stress": 150, "ratio": 0, "temperature": 200}, method=law)
    table = striation.run(case | {"material": steel | {"toughness": [45, 140], "toughness_temperatures": [20, 200]}})
    assert table.growth.length_mm[-1] == pytest.approx(1000 * (140 / 150) ** 2 / np.pi, rel=1e-3)
    assert table.cycles == pytest.approx(cycles(case | {"material": steel | {"toughness": 140}}), rel=1e-6)


@pytest.mark.slow
def test_a_history_and_its_cycles_as_regimes_last_alike_at_a_yielding_notch(tmp_path):
    (tmp_path / "history.csv").write_text("stress (MPa)\n" + "\n".join(map(str, [-200, 200, *[-20, 20] * 99])))
    history = {"history": {"file": str(tmp_path / "history.csv")}}
    regimes = tension(-200, 200, share=1), tension(-20, 20, share=99)
    lives = [
        cycles(flawed(NOTCHED, (1, 3, 10), *stated, material=YIELDING, method="walker"))
        for stated in ([history], regimes)
    ]
    assert lives[0] == pytest.approx(lives[1], rel=0.02)


@pytest.mark.slow
@pytest.mark.parametrize("residual", [0, -150])
def test_a_single_overload_leaves_the_residual_stress_that_a_rare_one_does(residual):
    constant = [{"type": "residual", "x": [0, 50], "stress": [residual] * 2}] * bool(residual)
    service, overload = ({"load": [*tension(*path)["load"], *constant]} for path in ((-30, 90), (0, -250)))
    case = flawed(NOTCHED, (1, 3, 2), service, overload | {"once": True}, material=YIELDING, method="walker")
    rare = changed(case, "regime.1", overload | {"share": 1e-9})
    assert cycles(case) == pytest.approx(cycles(rare), rel=0.01)
    assert cycles(case) < 0.8 * (cycles(case | {"regime": [service]}) or np.inf)


@each_crack
def test_a_small_cycle_of_a_path_opens_by_its_own_peak_stress(crack):
    steel = STEEL | {"newman": PARIS | {"constraint": 1}}
    path = crack(tension(0, 450, *[-100, 100] * 99), material=steel, method="newman")
    regimes = [{"max_stress": 450, "ratio": -100 / 450}, {"max_stress": 100, "ratio": -1, "share": 98}]
    regimes.append({"max_stress": 100, "ratio": 0})
    assert 100 * cycles(path) == pytest.approx(cycles(path | {"regime": regimes}), rel=0.01)
