import meshio
import pytest

import striation


@pytest.fixture
def plate(cylinder):
    geometry = {"type": "double-edge-plate", "width": 8, "height": 8, "thickness": 0.8, "state": "3d"}
    cylinder["regime"][0] |= {"max_stress": 190, "ratio": 0}
    crack = {"initial": 1.5, "final": 1.6, "lengths": [1.5]}
    return cylinder | {
        "geometry": geometry,
        "crack": crack,
        "model": {"tip": "published", "increments": 2, "depths": [0.1]},
    }


def test_the_shortest_life_governs_and_lies_between_the_plane_states(plate, tmp_path):
    result = striation.run(plate, out=tmp_path)
    lives = {depth.depth_mm: depth.cycles for depth in result.depths}
    assert {0.1, 0.4} <= set(lives) and result.cycles == lives[result.governing_depth_mm] == min(lives.values())
    assert any("kept straight" in warning for warning in result.warnings)
    assert 'id="front"' in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert meshio.read(tmp_path / "fields-1-main-1.5mm.vtu").cells[0].type == "hexahedron"
    assert striation.load_result(tmp_path).plot("deformed")
    del plate["model"]["depths"]
    thick, thin = (
        striation.run(plate | {"geometry": plate["geometry"] | {"state": s}}) for s in ("plane-strain", "plane-stress")
    )
    assert thin.cycles < result.cycles < thick.cycles


@pytest.mark.parametrize(
    ("table", "change", "message"),
    [
        ("geometry", {"thickness": None}, "thickness: is missing"),
        ("model", {"depths": [0.5]}, "up to half"),
        ("model", {"refinement": 6}, "over the limit of 150000"),
    ],
)
def test_bad_input(plate, table, change, message):
    with pytest.raises(striation.InputError, match=message):
        striation.load_case(plate | {table: plate[table] | change})
