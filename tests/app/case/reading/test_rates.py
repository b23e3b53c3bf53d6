import re

import numpy as np
import pytest

import striation
from sample_files import saved
from striation.case.reading.rates import RateSettings, load_rates

BOTH = [(10, 0, 1e-8), (20, 0, 1e-6), (8, 0.5, 1e-8), (16, 0.5, 1e-6)]


def points(folder, text, columns=None, **settings):
    rates = load_rates(saved(folder, text, columns), RateSettings(**settings))
    return np.array(sorted(zip(rates.k_range, rates.ratio, rates.rate, strict=True), key=lambda point: point[1:]))


@pytest.mark.parametrize(
    "text",
    [
        "# Units: dadn (mm),  delta_K (MPa m^0.5)\n# Issue 2\n        0.0   0.5\n1.0E-05\t\t10\t8\n1.0E-03\t\t20\t16",
        "     0.0 0.5\n1e-8  10  8\n1e-6  20  16",
        ",0,0.5\n1e-8,10,8\n1e-6,20,16",
        "da/dN (µm/cycle);R=0;R = 0,5\n0,01;10;8\n1;20;16",
        "dK,da/dN at R=0 (mm/cycle),da/dN at R=0.5 (mm/cycle)\n8,,1e-5\n10,1e-5,\n16,,1e-3\n20,1e-3,",
        "Rates in mm/cycle and K in MPa*sqrt(m)\ndelta_k,ratio,rate\n10,0,1e-5\n20,0,1e-3\n8,.5,1e-5\n16,.5,1e-3",
        "R,Delta K,da/dN\n-,MN/m^3/2,nm/cyc\n0,10,10\n0,20,1000\n.5,8,10\n.5,16,1000",
    ],
)
def test_tables_of_rates(tmp_path, text):
    assert points(tmp_path, text) == pytest.approx(np.array(BOTH), rel=1e-9, abs=0)


@pytest.mark.parametrize(("title", "settings"), [("", {"ratio": 0.5}), ("Tests at R = 0.5\n", {"usual_ratio": 0})])
def test_a_table_for_one_ratio(tmp_path, title, settings):
    found = points(tmp_path, f"{title}dK,da/dN\n8,1e-8\n16,1e-6", **settings)
    assert found == pytest.approx(np.array(BOTH[2:]), rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("text", "settings", "message"),
    [
        ("dK,da/dN\n8,1e-8\n16,1e-6", {}, "no column of R"),
        ("dK,R,da/dN\n,0.1,0.00001\n16,0.1,1e-4", {}, "line 2: column 1 holds nothing"),
        ("R = 0.1\ndK,da/dN\n8,1e-8\n16,1e-6", {"ratio": 0.5}, "has its own R"),
        ("Kmax,R,da/dN\n8,0,1e-8\n16,0,1e-6", {}, 'no column is headed "delta_k"'),
        ("# mm/cycle\ndK,R,da/dN\n8,0,1e-8\n16,0,1e-6", {"rate_unit": "m/cycle"}, "make them agree"),
        ("# Units: mm, MPa\ndK,R,da/dN\n8,0,1e-8\n16,0,1e-6", {}, "rate has no unit"),
        ("# Units: ksi\ndK,R,da/dN (m/cycle)\n8,0,1e-8\n16,0,1e-6", {}, "delta_k has no unit"),
        ("dK,R,da/dN (10^-6 mm/cycle)\n8,0,1\n16,0,9", {}, "not a unit of growth rate"),
        ("dK,R,da/dt (m/s)\n8,0,1e-8\n16,0,1e-6", {}, 'no column is headed "rate"'),
    ],
)
def test_doubtful_rates(tmp_path, text, settings, message):
    with pytest.raises(striation.InputError, match=re.escape(message)):
        points(tmp_path, text, **settings)


def test_a_material_takes_a_table_for_one_ratio_and_a_fit_the_cases(tmp_path):
    file = saved(tmp_path, "V1 V2\n5 1.25e-6\n40 6.4e-4").path
    units, columns = {"rate_unit": "mm/cycle", "k_unit": "MPa√m"}, ["delta_k", "rate (mm/cycles)"]
    case = {
        "geometry": {"type": "infinite-sheet"},
        "crack": {"initial": 1, "final": 10},
        "material": {"name": "S355", "rate_table": {"file": str(file), "ratio": 0, "columns": columns, **units}},
        "regime": [{"max_stress": 100, "ratio": 0}],
        "model": {"method": "rate-table"},
    }
    assert striation.run(case).cycles == pytest.approx(776_634, rel=1e-3)  # the integral of 1e-11·ΔK³
    found = striation.calibrate(case, file, fit="paris", columns=columns)
    assert found.material["paris"]["coefficient"] == pytest.approx(1e-11, abs=0) and found.warning_codes == [
        "ratio-assumed"
    ]
