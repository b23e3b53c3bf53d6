import re
from pathlib import Path

import numpy as np
import pytest

import striation
from sample_cases import GROOVED, THERMAL, k_max, loaded
from sample_results import said
from striation.benchmarks.cases import PLATE, example

RECTANGLE = {
    "type": "outline",
    "state": "plane-strain",
    "points": [[0, 0], [100, 0], [100, 120], [0, 120]],
    "mouth": [0, 0],
}


@pytest.mark.parametrize("mouth", [[0, 0], 100])
def test_a_rectangular_outline_is_the_built_in_plate(cylinder, mouth):
    built_in = striation.run(cylinder | {"geometry": PLATE})
    assert striation.run(cylinder | {"geometry": RECTANGLE | {"mouth": mouth}}).cycles == pytest.approx(
        built_in.cycles, rel=1e-3
    )


def test_an_outline_with_an_arc_is_the_grooved_cylinder(cylinder):
    points = [[20, 0], [90, 0], {"to": [94, 4], "radius": 4, "turn": "right"}, [100, 4], [100, 200], [20, 200]]
    outline = {"type": "outline", "state": "axisymmetric", "points": points, "mouth": 90}
    assert k_max(cylinder | {"geometry": outline}) == pytest.approx(k_max(cylinder | {"geometry": GROOVED}), rel=1e-3)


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
        (lambda occ: occ.addBox(0, 0, 0, 1, 1, 1), "is not flat"),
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


def test_a_region_of_the_same_steel_changes_nothing_and_a_weaker_one_takes_over(cylinder, rotor_steel):
    cylinder |= {"geometry": PLATE, "crack": {"initial": 20, "final": 22, "lengths": [20, 21, 22]}}
    plain = striation.run(cylinder)
    table = rotor_steel.strain_life
    lives = {name: getattr(table, name).tolist() for name in ("strain_amplitude", "temperatures")}
    lives |= {"cycles": (table.cycles / 10).tolist(), "unit": "fraction", "measure": "intensity"}
    weaker = {"name": "25Kh1M1F", "strain_life": lives}
    same, clad = (
        striation.run(cylinder | {"region": [{"x_min": 21, "material": m}]}) for m in ({"name": "25Kh1M1F"}, weaker)
    )
    assert same.cycles == pytest.approx(plain.cycles, rel=0.02) and same.regimes[0].length_mm == [20, 20.7, 21.3, 22]
    assert np.diff(clad.growth.cycles)[[5, -1]] / np.diff(plain.growth.cycles)[[5, -1]] == pytest.approx(
        [1, 0.1], rel=0.05
    )


def test_a_history_gives_the_life_of_its_cycles_as_regimes(cylinder, tmp_path):
    kinds = [
        (110, -70, 1),
        (100, -30, 2),
        (95, 0, 3),
        (105, 20, 2),
        (70, -60, 4),
        (90, 10, 6),
        (80, -10, 5),
        (100, 35, 9),
    ]
    history = [
        110,
        -70,
        *(stress for high, low, count in kinds[1:] for stress in [110, low, *[high, low] * count, -70]),
    ]
    (tmp_path / "history.csv").write_text("Stress (MPa)\n" + "\n".join(map(str, history)))
    cylinder |= {"model": {"tip": "published"}, "crack": {"initial": 20, "final": 20.1, "lengths": [20]}}
    counted = striation.run(
        cylinder | {"regime": [{"history": {"file": str(tmp_path / "history.csv")}, "temperature": 535, "per_year": 2}]}
    )
    kinds[0] = (110, -70, 8)
    regimes = [
        {"max_stress": high, "ratio": low / high, "share": count, "temperature": 535} for high, low, count in kinds
    ]
    plain = striation.run(cylinder | {"regime": regimes})
    assert counted.cycles == pytest.approx(plain.cycles, rel=0.03)
    assert counted.comparison["newman"].cycles == pytest.approx(plain.comparison["newman"].cycles)
    assert (counted.blocks, counted.years) == pytest.approx((counted.cycles / 39, counted.cycles / 78))


def test_initiation_in_a_smooth_bar_is_the_specimens_life(cylinder, rotor_steel):
    cylinder["crack"] = {"final": 0.3}
    cylinder["regime"][0]["max_stress"] = 261.44
    result = striation.run(cylinder)
    intensity = rotor_steel.elasticity.strain_intensity(np.array(0.00173), 261.44)
    assert result.initiation_cycles == pytest.approx(
        1 / rotor_steel.strain_life.curve(535).damage_per_cycle(intensity), rel=1e-3
    )
    assert result.cycles == pytest.approx(result.initiation_cycles), "the whole section is used up at once"


def test_growth_goes_on_with_the_damage_of_the_initiation(cylinder):
    cylinder["geometry"] = GROOVED
    fresh, formed = (striation.run(cylinder | {"crack": {"initial": initial, "final": 1}}) for initial in (0, 0.2))
    assert 0 < fresh.cycles - fresh.growth.cycles[2] < 0.5 * formed.cycles
    assert fresh.comparison["newman"].cycles == pytest.approx(
        fresh.growth.cycles[2] + formed.comparison["newman"].cycles
    )


def test_free_expansion_does_no_damage(cylinder):
    heated = loaded(cylinder, {"type": "temperature", "temperature": [20, 500]}) | {"material": THERMAL}
    assert striation.run(heated).stop == "arrest"


def test_each_segment_is_read_at_its_hottest(cylinder, tmp_path):
    """With no expansion, heat only chooses the life curve."""
    (tmp_path / "heat.csv").write_text("x,0,1 h\n0,20,20\n78.9,20,400\n79,20,535\n100,20,535\n")
    cylinder |= {"material": THERMAL | {"expansion": 0}, "model": {"tip": "published"}}
    loads = [
        {"type": "tension", "stress": [100, -100], "time": [0, 3600]},
        {"type": "temperature-table", "file": str(tmp_path / "heat.csv")},
    ]
    result = striation.run(loaded(cylinder, *loads))
    hot, warm = (striation.run(cylinder | {"regime": [cylinder["regime"][0] | {"temperature": t}]}) for t in (535, 400))
    steps = [np.diff(life.growth.cycles) for life in (result, hot, warm)]
    assert (steps[0][5], steps[0][-1]) == pytest.approx((steps[1][5], steps[2][-1]), rel=0.02)
    assert "creep" in result.warning_codes and "runs at 20 °C" in said(result, "temperature-outside-data")


def test_a_table_of_scattered_temperatures_is_the_profile_that_it_samples(cylinder, tmp_path):
    places = [(x, y) for x in (0, 50, 90, 100) for y in (0, 70, 120)]
    (tmp_path / "field.csv").write_text("x,y,0,60\n" + "".join(f"{x},{y},300,{300 - x**2 / 100}\n" for x, y in places))
    (tmp_path / "profile.csv").write_text("x,0,60\n" + "".join(f"{x},300,{300 - x**2 / 100}\n" for x, _ in places[::3]))
    field, profile = (
        k_max(loaded(cylinder, {"type": "temperature-table", "file": str(tmp_path / name)}) | {"material": THERMAL})
        for name in ("field.csv", "profile.csv")
    )
    assert field == pytest.approx(profile, rel=1e-6) and field[0] > 10


def test_each_regime_takes_the_cyclic_curve_of_its_temperature(cylinder, s355):
    cold, hot = s355["cyclic_curve"], {"strength_coefficient": 450, "hardening_exponent": 0.0757}
    cylinder |= {"model": {"tip": "published"}, "crack": {"initial": 20, "final": 20.1, "lengths": [20]}}
    both = [cold | {"temperature": 20}, hot | {"temperature": 535}]
    lives = [striation.run(cylinder | {"material": s355 | {"cyclic_curve": c}}).cycles for c in (both, hot, cold)]
    assert lives[0] == pytest.approx(lives[1], rel=0.01) and lives[0] != pytest.approx(lives[2], rel=0.05)


def test_a_compact_specimen_from_its_case(cylinder):
    cylinder["geometry"] = {"type": "compact-tension", "width": 40, "thickness": 10, "state": "plane-strain"}
    result = striation.run(loaded(cylinder, {"type": "force", "force": ["0.5 kN", "5 kN"]}))
    assert result.regimes[0].k_max_mpa_sqrt_m[0] == pytest.approx(9.659 * 0.005 / (0.01 * 0.2), rel=0.01)  # ASTM E647
    assert result.stop == "final-length"


def test_the_rotor_initiates_and_grows():
    case = example("rotor")
    case["crack"]["final"], case["regime"] = 0.2, case["regime"][2:]
    result = striation.run(case)
    assert 0 < result.initiation_cycles < result.cycles == pytest.approx(4 * result.years)
    assert result.regimes[0].temperature_c == pytest.approx([300, 535], abs=1)


def test_a_transient_that_is_cut_short_warns(cylinder):
    cylinder |= {"material": THERMAL, "model": {"method": "newman"}}
    quench = {"type": "convection", "edges": "outer", "temperature": 100, "film_coefficient": 500}
    assert (
        "heat-cut-short" in striation.run(loaded(cylinder, quench, time=[0, 5], initial_temperature=300)).warning_codes
    )


def test_a_ring_bursts_at_its_limit_speed(cylinder):
    cylinder |= {"material": THERMAL, "geometry": GROOVED | {"bore_radius": 60}, "model": {"method": "newman"}}
    cylinder["crack"] = {"initial": 1, "final": 2}
    limit = 30 / np.pi * np.sqrt(3 * 324 * np.log(100 / 60) / (7850e-12 * (100**2 - 60**2) * 1.5))  # Tresca's
    stops = [striation.run(loaded(cylinder, {"type": "rotation", "speed": [0, f * limit]})).stop for f in (0.9, 1.15)]
    assert [stop == "collapse" for stop in stops] == [False, True]


def test_mesh_draws_without_solving(command):
    command("example", "rotor")
    status, out, _ = command("mesh", "rotor.toml", "--length", 5)
    assert status == 0 and "unknowns" in out and Path("rotor-mesh.png").read_bytes().startswith(b"\x89PNG")
    assert command("mesh", "rotor.toml", "--length", 50)[0] == 2


PULL = {"type": "tension", "stress": [0, 100]}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"geometry": RECTANGLE | {"points": [[0, 0], [100, 0], [0, 120], [100, 120]]}},
            "crosses or touches itself at (50, 60)",
        ),
        (
            {"geometry": RECTANGLE | {"mouth": [50, 0]}},
            "geometry.mouth: is not where the boundary meets the crack plane y = 0; it can be [0, 0] or [100, 0]",
        ),
        (
            {"geometry": RECTANGLE | {"points": [[0, 0], [100, 0], {"to": [0, 90], "radius": -5, "turn": "left"}]}},
            "points[3].radius: is -5",
        ),
        (
            {"geometry": RECTANGLE | {"points": [[0, 0], [100, 0], {"to": [0, 90], "radius": 5, "turn": "left"}]}},
            "cannot span its chord",
        ),
        (
            {"geometry": RECTANGLE | {"points": [[-5, 0], [100, 0], [0, 90]], "state": "axisymmetric"}},
            "negative radius",
        ),
        ({"geometry": RECTANGLE | {"points": [[0, 1], [100, 1], [0, 90]]}}, "unsupported"),
        ({"geometry": RECTANGLE | {"points": [[0, 0], [100, 0], [0, 90]]}}, 'has no edge "top"'),
        ({"geometry": RECTANGLE | {"mirror": "top"}}, "cannot be a plane of symmetry"),
        ({"geometry": RECTANGLE | {"edges": {"a": [[50, 50]]}}}, "[50, 50] is on no side"),
        ({"geometry": GROOVED | {"groove_depth": 85}}, "the groove does not fit"),
        ({"geometry": GROOVED, "model": {"tip": "published"}}, "needs a cracked rectangle"),
        ({"geometry": {"type": "compact-tension", "width": 50, "state": "plane-strain"}}, "loaded by its pins"),
        (
            {"geometry": PLATE, **loaded({}, {"type": "pressure", "edges": "left", "pressure": [0, 9]})},
            "unsupported against a net force",
        ),
        ({"geometry": PLATE, **loaded({}, {"type": "rotation", "speed": [0, 9]})}, "needs an axisymmetric part"),
        ({"geometry": PLATE, **loaded({}, {"type": "force", "force": [0, "9 kN"]})}, "needs geometry.thickness"),
        ({"region": [{"x_min": 500, "material": {"name": "25Kh1M1F"}}]}, "region[1]: lies outside the part"),
        (
            loaded({}, {"type": "pressure", "edges": "outter", "pressure": [0, 9]}),
            'load[1].edges: the part has no edge "outter"; did you mean "outer"?',
        ),
        (loaded({}, {"type": "pressure", "edges": "axis", "pressure": [0, 9]}), "takes no load"),
        (loaded({}, {"type": "bending", "stress": [0, 9]}), "breaks this part's symmetry"),
        (loaded({}, {"type": "rotation", "speed": [0, 9]}), "needs its density"),
        (loaded({}, {"type": "tension", "stress": 9}), "nothing changes"),
        (loaded({}, PULL, {"type": "tension", "stress": [0, 9, 3]}), "load[1].stress: has 2 values; give one, or 3"),
        (loaded({}, PULL, {"type": "displacement", "displacement": 1}), "a displacement and another load"),
        (loaded({}, PULL, max_stress=60, ratio=0), "max_stress: has no phase"),
        (loaded({}, PULL, time=[5, 5]), "time: must rise"),
        (loaded({}, {"type": "temperature", "temperature": [20, 99]}, temperature=50), "is not used where loads set"),
        ({"regime": [{"load": [PULL], "per_year": 1}, {"load": [PULL]}]}, "for every regime"),
        ({"crack": {"final": 5}, "model": {"method": "newman"}}, "grows only a crack that is there"),
    ],
)
def test_bad_input(cylinder, change, message):
    with pytest.raises(striation.InputError, match=re.escape(message)):
        striation.load_case(cylinder | change)


def test_a_computed_temperature_outside_the_lives_is_bad_input(cylinder):
    case = loaded(cylinder, {"type": "temperature", "edges": "outer", "temperature": [20, 700]}) | {"material": THERMAL}
    with pytest.raises(striation.InputError, match=r"regime\[1\].load: 70[01] °C is outside"):
        striation.run(case)
