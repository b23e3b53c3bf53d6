"""Cases that are valid, but probably not what was meant."""

import pytest
from scipy.integrate import quad

import striation
from sample_cases import THERMAL, TUBE, by_paris, loaded, tension
from sample_results import said


@pytest.mark.slow
def test_likely_slips_warn():
    def pressed(edges, end_stress):
        loads = [{"type": "pressure", "edges": edges, "pressure": [0, 20]}, *tension(0, end_stress)["load"]]
        return striation.run(by_paris(TUBE, 2, 3, {"load": loads}))

    dry, wet = pressed(["inner"], 35.6), pressed(["inner", "crack"], 100)
    assert "dry-crack-faces" in dry.warning_codes and wet.warnings == []
    hoop = float(said(dry, "other-plane").partition("hoop stress has a range of about ")[2].split()[0])
    assert hoop == pytest.approx(quad(lambda r: 20 / 0.5625 * (1 + (250 / r) ** 2), 200, 203)[0] / 3, rel=0.01)


def test_a_transient_that_is_cut_short_warns(cylinder):
    cylinder |= {"material": THERMAL, "model": {"method": "newman"}}
    quench = {"type": "convection", "edges": "outer", "temperature": 100, "film_coefficient": 500}
    result = striation.run(loaded(cylinder, quench, time=[0, 5], initial_temperature=300))
    assert "heat-cut-short" in result.warning_codes
