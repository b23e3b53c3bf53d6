"""Whole runs against themselves refined."""

import pytest

import striation
from sample_results import doubts, tip_amplitudes
from striation.benchmarks.cases import CYLINDER, PLATE

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("geometry", [CYLINDER, {**PLATE, "state": "plane-stress"}])
def test_refinement_hardly_moves_the_result(cylinder, geometry):
    cylinder |= {"geometry": geometry, "crack": {"initial": 20, "final": 20.1, "lengths": [20]}}
    default, refined = (striation.run(cylinder | {"model": {"refinement": refinement}}) for refinement in (1, 2))
    assert 0 < abs(tip_amplitudes(refined) / tip_amplitudes(default) - 1) < 0.03
    assert refined.cycles == pytest.approx(default.cycles, rel=0.07)


def test_check_reports_the_numerical_error(cylinder):
    cylinder["crack"] = {"initial": 20, "final": 20.1, "lengths": [20]}
    result = striation.run(cylinder, check=True)
    assert result.check.cycles == striation.run(cylinder | {"model": {"refinement": 2}}).cycles
    assert 0 < abs(result.check.error) < 0.03 and doubts(result) == []
    assert striation.run(cylinder | {"model": {"tip": "published"}}, check=True).warning_codes[-1] == "not-converged"


def test_a_segment_of_five_microns_converges(deep_crack):
    deep_crack["crack"]["final"] = 200.01
    assert abs(striation.run(deep_crack | {"model": {"segment": 0.005}}, check=True).check.error) < 0.07
