import re

import pytest

import striation


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"inspection": {"detectable_length": 1}}, "inspection.detectable_length: 1 mm is outside the path"),
        ({"inspection": {"safety_factor": 0.5}}, "inspection.safety_factor"),
        ({"scatter": {}}, "give initial, load or strength"),
        ({"scatter": {"load": {"std": 10}}}, "scatter.load.std"),
        ({"scatter": {"initial": {"std": 2, "distribution": "normal"}}}, "is too wide"),
    ],
)
def test_bad_input(sheet, change, message):
    with pytest.raises(striation.InputError, match=re.escape(message)):
        striation.load_case(sheet | change)
