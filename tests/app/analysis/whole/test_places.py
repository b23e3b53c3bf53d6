"""Where the crack starts if no mouth is given, against runs at given ones."""

import pytest

import striation
from sample_cases import by_paris, changed
from sample_results import said
from sample_sections import whole_plate
from striation.analysis.sites.surface_map import surface_map
from striation.analysis.solving.workers import Workers

PULL = {"max_stress": 100, "ratio": 0}

pytestmark = pytest.mark.slow


def notched_plate(right, left):
    """A notch in each side, as (y, depth, radius)."""

    def notch(x, y, depth, radius):
        way = 1 if x else -1
        root = x - way * (depth - radius)
        arcs = [
            {"to": to, "radius": radius, "turn": "right"} for to in ([root - way * radius, y], [root, y + way * radius])
        ]
        return [[x, y - way * radius], [root, y - way * radius], *arcs, [x, y + way * radius]]

    points = [[0, -200], [100, -200], *notch(100, *right), [100, 200], [0, 200], *notch(0, *left)]
    return changed(whole_plate(1, 1), "mouth", None) | {"points": points}


def test_an_initial_crack_goes_where_it_grows_fastest_and_not_to_a_scratch():
    plate = notched_plate((60, 16, 15), (-80, 0.8, 0.3))
    scratched, notched = (striation.run(by_paris(plate, *ends, PULL)) for ends in ((0.02, 0.03), (3, 4)))
    assert scratched.origins.worst[0].x_mm < 1
    assert notched.origins.worst[0].x_mm == pytest.approx(84, abs=0.5)


def test_a_close_rival_is_run_too():
    plate = notched_plate((60, 10, 5), (-80, 8.5, 5))
    chosen = striation.run(by_paris(plate, 2, 2.5, PULL))
    rival = chosen.origins.worst[1]
    there = striation.run(by_paris(plate | {"mouth": [rival.x_mm, rival.y_mm]}, 2, 2.5, PULL))
    assert rival.x_mm == pytest.approx(8.5) and rival.life_ratio == pytest.approx(
        there.cycles / chosen.cycles, rel=0.01
    )


def test_a_scratch_does_not_hide_the_notch_beside_it():
    plate = notched_plate((60, 16, 15), (60, 0.8, 0.3))
    plate["points"] = [[p[0], 10 * p[1]] if isinstance(p, list) and abs(p[1]) == 200 else p for p in plate["points"]]
    assert striation.run(by_paris(plate, 3, 3.1, PULL)).origins.worst[0].x_mm == pytest.approx(84, abs=0.5)


@pytest.mark.parametrize("cause", ["material", "proof"])
def test_the_milder_notch_wins_by_its_law_or_by_a_load_that_comes_once(cause):
    case = by_paris(notched_plate((60, 8, 7), (-80, 3, 2.5)), 2, 2.1, PULL)
    if cause == "material":
        weaker = case["material"] | {"paris": case["material"]["paris"] | {"coefficient": 1e-10}}
        case["region"] = [{"points": [[4, -120], [30, -120], [30, -40], [4, -40]], "material": weaker}]  # buried
    else:
        case["material"] = case["material"] | {"toughness": 45}
        case["regime"] = [PULL, {"once": True, "load": [{"type": "bending", "stress": [0, 450]}]}]
    result = striation.run(case)
    assert result.origins.worst[0].x_mm == pytest.approx(3, abs=0.1) and (result.cycles == 0) == (cause == "proof")


def test_a_smaller_critical_crack_elsewhere_warns():
    proof = {"once": True, "load": [{"type": "bending", "stress": [0, 250]}]}
    case = by_paris(notched_plate((60, 8, 7), (-80, 3, 2.5)), 2, 5, PULL, proof)
    result = striation.run(case | {"material": case["material"] | {"toughness": 40}})
    assert result.origins.worst[0].x_mm > 90 and "(3, -80" in said(result, "other-origin")


def test_less_life_left_elsewhere_warns():
    case = by_paris(notched_plate((60, 8, 7), (-80, 4, 1)), 0.1, 2, PULL) | {"inspection": {"measured_length": 1.5}}
    result = striation.run(case)
    other = striation.run(changed(case, "geometry.mouth", [92, 60]))
    share = other.decisions.life_left[0].cycles / result.decisions.life_left[0].cycles
    assert result.origins.worst[0].x_mm < 10 and other.cycles > result.cycles and share < 0.9
    assert "(92, 60) the life is longer, but a crack of 1.5 mm has only" in said(result, "other-origin")


def test_a_plain_plate_cracks_away_from_its_ends():
    plate = changed(whole_plate(1, 1), "mouth", None) | {"points": [[0, 0], [100, 0], [100, 400], [0, 400]]}
    half = {"type": "edge-crack-plate", "width": 100, "height": 400, "state": plate["state"]}
    whole, known = (striation.run(by_paris(geometry, 10, 20, PULL)) for geometry in (plate, half))
    assert whole.cycles == pytest.approx(known.cycles, rel=0.02)


def test_with_no_crack_the_notch_is_run_beside_the_scratch_that_cracks_first():
    plate, regime = notched_plate((60, 16, 15), (-80, 0.8, 0.3)), {"max_stress": 100, "ratio": -1}
    case = {"geometry": plate, "crack": {"final": 3}, "material": {"name": "S355"}, "regime": [regime]}
    with Workers(1, None, cache=False) as workers:
        scratch, notch = surface_map(striation.load_case(case), workers)[1][:2]
    assert scratch.x_mm < 1 and notch.x_mm == pytest.approx(84, abs=0.5) and scratch.cycles < notch.cycles
