import pytest

import striation


@pytest.mark.parametrize(
    ("table", "change", "message"),
    [
        ("geometry", {"thickness": None}, "thickness: is missing"),
        ("model", {"depths": [0.5]}, "up to half"),
        ("model", {"refinement": 6}, "over the limit of 150000"),
    ],
)
def test_bad_input(solid_plate, table, change, message):
    with pytest.raises(striation.InputError, match=message):
        striation.load_case(solid_plate | {table: solid_plate[table] | change})
