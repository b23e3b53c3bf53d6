"""Plates whose ends cannot turn."""

import numpy as np
import pytest

import striation
from sample_bodies import ALPHA, NU, E, once, profile, uncracked_stress
from sample_cases import by_paris
from sample_sections import whole_plate
from striation.case.keys.geometry import EmbeddedCrackKeys, PlateKeys, SurfaceCrackKeys
from striation.meshing.sections import shapes
from striation.meshing.sections.section import StressState

PLATE = {"type": "edge-crack-plate", "width": 50, "height": 200, "state": "plane-strain", "restrained": True}
PULL = {"max_stress": 100, "ratio": 0}


@pytest.mark.parametrize(
    ("section", "modulus"),
    [
        (PlateKeys(**PLATE | {"state": "plane-stress"}).section(), E),
        (SurfaceCrackKeys(type="surface-crack-plate", thickness=50, restrained=True).section(0), E / (1 - NU)),
        (EmbeddedCrackKeys(type="embedded-crack-plate", thickness=50, restrained=True).section(-25), E / (1 - NU)),
    ],
)
def test_thermal_stress_follows_the_difference_from_the_mean_temperature(section, modulus):
    depths = np.linspace(0, 1, 201)
    x, rise = section.mouth_x + 50 * depths, 120 * depths**2
    stress = uncracked_stress(section, once(temperature=profile(x, 20 + rise)), x[::50])[1]
    assert stress == pytest.approx(modulus * ALPHA * (40 - rise[::50]), abs=0.005 * modulus * ALPHA * 80)


@pytest.mark.slow
def test_k_is_that_of_a_whole_plate_with_plane_ends():
    whole = whole_plate(50, 200, plane_ends=["top", "bottom"])
    restrained, reference, free = (
        striation.run(by_paris(plate, 20, 20.1, PULL)).regimes[0].k_max_mpa_sqrt_m[0]
        for plate in (PLATE, whole, PLATE | {"restrained": False})
    )
    assert restrained == pytest.approx(reference, rel=0.005)
    assert restrained < 0.9 * free


@pytest.mark.parametrize(
    ("keys", "regime", "message"),
    [
        ({}, {"load": [{"type": "bending", "stress": [0, 100]}]}, "restrained ends cannot turn"),
        ({}, {"load": [{"type": "displacement", "displacement": [0, 0.1]}]}, "remove geometry.restrained"),
        ({"type": "centre-crack-plate"}, PULL, "belongs to an edge-crack-plate"),
        ({"state": "3d", "thickness": 10}, PULL, "restrained needs state"),
    ],
)
def test_what_restraint_does_not_suit_is_refused(keys, regime, message):
    with pytest.raises(striation.InputError, match=message):
        striation.load_case(by_paris(PLATE | keys, 5, 6, regime))


def test_only_a_plate_with_no_restraint_is_free_to_bend():
    tube = shapes.cylinder(100, 200, 50)
    held = [
        PlateKeys(**PLATE).section(),
        shapes.centre_crack_plate(50, 200, StressState.PLANE_STRAIN),
        tube,
        shapes.cross_section(tube, StressState.PLANE_STRAIN),
    ]
    assert not any(section.free_to_bend for section in held)
    assert SurfaceCrackKeys(type="surface-crack-plate", thickness=50).section(0).free_to_bend
    supports = [{}, {"fixed": "bottom"}, {"plane_ends": ["top", "bottom"]}]
    cases = [striation.load_case(by_paris(whole_plate(50, 200, **keys), 5, 6, PULL)) for keys in supports]
    assert [case.section.free_to_bend for case in cases] == [True, False, False]
