import meshio
import pytest

import striation

pytestmark = pytest.mark.slow


def test_the_shortest_life_governs_and_lies_between_the_plane_states(solid_plate, tmp_path):
    result = striation.run(solid_plate, out=tmp_path)
    lives = {depth.depth_mm: depth.cycles for depth in result.depths}
    assert {0.1, 0.4} <= set(lives) and result.cycles == lives[result.governing_depth_mm] == min(lives.values())
    assert "straight-front" in result.warning_codes
    assert 'id="front"' in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert meshio.read(tmp_path / "fields-1-main-1.5mm.vtu").cells[0].type == "hexahedron"
    assert striation.load_result(tmp_path).plot("deformed")
    del solid_plate["model"]["depths"]
    thick, thin = (
        striation.run(solid_plate | {"geometry": solid_plate["geometry"] | {"state": s}})
        for s in ("plane-strain", "plane-stress")
    )
    assert thin.cycles < result.cycles < thick.cycles
