import re

import pytest

import striation
from sample_cases import GROOVED, k_max, loaded
from striation.benchmarks.cases import PLATE

RECTANGLE = {
    "type": "outline",
    "state": "plane-strain",
    "points": [[0, 0], [100, 0], [100, 120], [0, 120]],
    "mouth": [0, 0],
}


@pytest.mark.slow
@pytest.mark.parametrize("mouth", [[0, 0], 100])
def test_a_rectangular_outline_is_the_built_in_plate(cylinder, mouth):
    built_in = striation.run(cylinder | {"geometry": PLATE})
    assert striation.run(cylinder | {"geometry": RECTANGLE | {"mouth": mouth}}).cycles == pytest.approx(
        built_in.cycles, rel=1e-3
    )


@pytest.mark.slow
def test_an_outline_with_an_arc_is_the_grooved_cylinder(cylinder):
    points = [[20, 0], [90, 0], {"to": [94, 4], "radius": 4, "turn": "right"}, [100, 4], [100, 200], [20, 200]]
    outline = {"type": "outline", "state": "axisymmetric", "points": points, "mouth": 90}
    assert k_max(cylinder | {"geometry": outline}) == pytest.approx(k_max(cylinder | {"geometry": GROOVED}), rel=1e-3)


@pytest.mark.slow
def test_a_compact_specimen_from_its_case(cylinder):
    cylinder["geometry"] = {"type": "compact-tension", "width": 40, "thickness": 10, "state": "plane-strain"}
    result = striation.run(loaded(cylinder, {"type": "force", "force": ["0.5 kN", "5 kN"]}))
    assert result.regimes[0].k_max_mpa_sqrt_m[0] == pytest.approx(9.659 * 0.005 / (0.01 * 0.2), rel=0.01)  # ASTM E647
    assert result.stop == "final-length"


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
    ],
)
def test_bad_input(cylinder, change, message):
    with pytest.raises(striation.InputError, match=re.escape(message)):
        striation.load_case(cylinder | change)
