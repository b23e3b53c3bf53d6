import numpy as np
import pytest

import striation
from sample_cases import k_max, loaded


def write_cad(path, draw):
    import gmsh

    gmsh.initialize(interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        draw(gmsh.model.occ)
        gmsh.model.occ.synchronize()
        gmsh.write(str(path))
    finally:
        gmsh.finalize()
    return str(path)


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["step", "brep"])
def test_a_cad_section_is_the_holed_plate(cylinder, tmp_path, suffix):
    def draw(occ):
        occ.cut([(2, occ.addRectangle(0, 0, 0, 100, 150))], [(2, occ.addDisk(0, 0, 0, 10, 10))])

    file = write_cad(tmp_path / f"part.{suffix}", draw)
    cad = {
        "type": "cad",
        "file": file,
        "state": "plane-stress",
        "mouth": 10,
        "mirror": "left",
        "edges": {"hole": [[6, 8]]},
    }
    holed = {"type": "holed-plate", "width": 200, "height": 300, "hole_radius": 10, "state": "plane-stress"}
    case = loaded(
        cylinder, {"type": "pressure", "edges": "hole", "pressure": [0, 50]}, {"type": "tension", "stress": [0, 50]}
    )
    assert k_max(case | {"geometry": cad}) == pytest.approx(k_max(case | {"geometry": holed}), rel=1e-3)


def test_cad_faces_become_regions_and_an_ellipse_becomes_arcs(cylinder, tmp_path):
    def draw(occ):
        occ.cut([(2, occ.addRectangle(0, 0, 0, 30, 150))], [(2, occ.addDisk(0, 0, 0, 10, 5))])
        occ.addRectangle(30, 0, 0, 70, 150)

    cad = {"type": "cad", "file": write_cad(tmp_path / "part.step", draw), "state": "plane-strain", "mouth": 10}
    case = striation.load_case(
        cylinder | {"geometry": cad, "region": [{"at": [50, 50], "material": {"name": "25Kh1M1F"}}]}
    )
    assert case.section.joints == (20,)
    assert case.section.area == pytest.approx(100 * 150 - np.pi * 50 / 4, abs=0.05)


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda occ: occ.addBox(0, 0, 0, 1, 1, 1), "not a solid of revolution"),
        (lambda occ: occ.addRectangle(0, 0, 5, 100, 100), "is not flat"),
        (lambda occ: occ.addCylinder(0, 0, 0, 0, 150, 0, 100), r'geometry\.state.*use "axisymmetric"'),
        (lambda occ: occ.addRectangle(0, -50, 0, 100, 100), "only the half above"),
        (lambda occ: [occ.addRectangle(x, 0, 0, 100, 100) for x in (0, 200)], "unsupported"),
    ],
)
def test_cad_that_is_no_section(cylinder, tmp_path, draw, message):
    cad = {"type": "cad", "file": write_cad(tmp_path / "part.step", draw), "state": "plane-strain", "mouth": 0}
    with pytest.raises(striation.InputError, match=message):
        striation.load_case(cylinder | {"geometry": cad})


@pytest.mark.parametrize("head", ["", "// ISO-10303-21\n", "// CASCADE Topology\n"])
def test_a_script_is_never_run(cylinder, tmp_path, capfd, head):
    (tmp_path / "part.step").write_text(f'{head}Printf("ran") > "{tmp_path}/ran.txt";\n')
    cad = {"type": "cad", "file": str(tmp_path / "part.step"), "state": "plane-strain", "mouth": 0}
    with pytest.raises(striation.InputError, match=r"geometry\.file"):
        striation.load_case(cylinder | {"geometry": cad})
    assert not (tmp_path / "ran.txt").exists() and capfd.readouterr() == ("", "")
