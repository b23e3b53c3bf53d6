import csv
from importlib.resources import files

import pytest

from striation.benchmarks.flaws.factors import Factors, factors_of
from striation.benchmarks.flaws.flaw import Flaw


@pytest.mark.slow
def test_an_axial_flaw_agrees_with_the_handbook_and_with_the_shipped_table():
    solved = factors_of(Flaw("axial-outer", 1 / 6, 0.6, 0.25))
    assert solved[:2] == pytest.approx((1.815, 0.936), rel=0.03)  # API 579; a plate's G0 is 14% less
    assert solved[2:] == pytest.approx((0.937, 0.173), rel=0.05)

    lines = (files("striation.kinetics") / "flaws" / "surface-flaws.csv").read_text(encoding="utf-8").splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    (shipped,) = (row for row in rows if list(row.values())[:4] == ["axial-outer", "0.1666667", "0.6", "0.25"])
    assert solved == pytest.approx([float(shipped[name]) for name in Factors._fields], abs=1e-4)
