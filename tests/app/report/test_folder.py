from pathlib import Path

import meshio
import numpy as np
import pytest

import striation
from sample_results import contents


@pytest.mark.slow
def test_fields(cylinder, tmp_path):
    striation.run(cylinder, out=tmp_path, report=False)
    mesh = meshio.read(tmp_path / "fields-1-main-20mm.vtu")
    x, y, _ = mesh.points.T
    assert mesh.point_data["displacement_mm_at_max"][y == 120, 1].min() > 100 / 176_232 * 120 * 0.9
    assert x[mesh.point_data["in_contact_at_min"] > 0].max() == 100
    hottest = mesh.point_data["strain_amplitude"].argmax()
    assert np.hypot(x[hottest] - 80, y[hottest]) < 0.05


@pytest.mark.parametrize("failing_rename", range(5))
def test_an_interrupt_between_renames_keeps_earlier_results(table_case, tmp_path, monkeypatch, failing_rename):
    out = tmp_path / "out"
    striation.run(table_case, out=out, report=False)
    before, rename, calls = contents(out), Path.replace, iter(range(100))
    table_case.write_text(table_case.read_text().replace("540", "500").replace("a b", "c"))

    def interrupted(source, target):
        if next(calls) == min(failing_rename, 3):
            raise KeyboardInterrupt if failing_rename < 4 else OSError("disk full")
        return rename(source, target)

    monkeypatch.setattr(Path, "replace", interrupted)
    with pytest.raises((KeyboardInterrupt, striation.InputError)):
        striation.run(table_case, out=out, report=False)
    assert contents(out) == before


def test_a_new_run_removes_its_outdated_files_and_no_others(table_case, tmp_path):
    striation.run(table_case, out=tmp_path)
    table_case.write_text(table_case.read_text().replace("a b", "c"))
    striation.run(table_case, out=tmp_path, report=False)
    names = {name for name in contents(tmp_path) if not name.startswith(".")}
    assert names == {"case.toml", "table.csv", "result.json", "growth.csv", "regimes.csv", "strain-1-c.csv"}
