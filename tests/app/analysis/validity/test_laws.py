import re

import numpy as np
import pytest

import striation
from sample_cases import NARROW_PLATE, PARIS, SHEET, SHEET_PARIS, STEEL, by_paris, changed
from sample_results import said
from striation.benchmarks.cases import CYLINDER, rotor_steel_case


def test_a_slip_of_a_thousand_in_the_unit_warns(sheet):
    sheet["material"]["paris"] = SHEET_PARIS | {"rate_unit": "mm/cycle"}
    assert "implausible-rate" in striation.run(sheet).warning_codes


@pytest.mark.slow
def test_newman_stands_beside_the_damage_life_and_far_apart_lives_warn(cylinder):
    cylinder["model"]["tip"] = "published"
    near = striation.run(cylinder)
    alone = striation.run(cylinder | {"model": {"method": "newman"}})
    assert near.comparison["newman"].cycles == alone.cycles and "lives-disagree" not in near.warning_codes
    cylinder["material"]["paris"] = SHEET_PARIS | {"coefficient": 1e-10}
    assert 'differ by more than 3 times: "damage" gives' in said(striation.run(cylinder), "lives-disagree")


def test_small_scale_yielding_ends_where_the_size_rule_says():
    result = striation.run(rotor_steel_case(CYLINDER, method="newman"))
    (start,) = re.findall(r"does not hold from ([\d.]+) to 50", said(result, "large-scale-yielding"))
    k = np.interp(float(start), result.regimes[0].length_mm, result.regimes[0].k_max_mpa_sqrt_m)
    assert 4 / np.pi * (k / 304) ** 2 * 1000 == pytest.approx(float(start), rel=0.03)


@pytest.mark.slow
def test_an_arrest_says_why_and_by_how_much():
    material = STEEL | {"paris": PARIS | {"threshold": 1.25 * 100 * np.sqrt(np.pi * 0.002)}}
    stopped = striation.run(by_paris(SHEET, 2, 10, {"max_stress": 100, "ratio": 0}, material=material))
    arrest = said(stopped, "arrest")
    assert "7.93 MPa·√m, is within the law's threshold" in arrest and "loads 25." in arrest
    regime = {"max_stress": 100, "ratio": 0, "load": [{"type": "residual", "x": [0, 50], "stress": [-150, -150]}]}
    arrest = said(striation.run(by_paris(NARROW_PLATE, 2, 10, regime)), "arrest")
    assert "faces stay closed" in arrest and "loads 50." in arrest


@pytest.mark.slow
def test_a_fronts_extrapolation_is_given_whole():
    table = {"curve": [{"ratio": 0, "delta_k": [5, 10], "rate": [1.25e-9, 1e-8]}], "rate_unit": "m/cycle"}
    material = STEEL | {"rate_table": table | {"k_unit": PARIS["k_unit"]}}
    result = striation.run(
        by_paris(SHEET, 1, 100, {"max_stress": 100, "ratio": 0}, material=material, method="rate-table")
    )
    assert re.search(r"ΔK from 10\S* to 56", said(result, "law-extrapolated"))


def test_a_paris_law_above_its_tested_ratio_warns():
    material = changed(STEEL, "paris.measured_ratio", 0.2)
    cases = [by_paris(SHEET, 5, 6, {"max_stress": 100, "ratio": ratio}, material=material) for ratio in (0.3, 0.6)]
    assert ["law-outside-range" in striation.run(case).warning_codes for case in cases] == [False, True]
