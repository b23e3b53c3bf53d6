import re

import pytest

import striation


@pytest.mark.parametrize(
    ("model", "words"),
    [
        ({"anchor": "paris"}, r'model.anchor: 25Kh1M1F has no constants for "paris".*"newman" or "generic"'),
        ({"anchor": "newman", "tip": "published"}, 'tip = "converged"'),
        ({"anchor": "newman", "method": "neuber"}, 'method = "damage"'),
        ({"first_crack": 0.2}, "needs model.anchor"),
    ],
)
def test_an_anchor_that_cannot_hold_is_refused_with_the_way_forward(cylinder, model, words):
    with pytest.raises(striation.InputError, match=words):
        striation.load_case(cylinder | {"model": model})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"crack": {"final": 5}, "model": {"method": "newman"}}, "grows only a crack that is there"),
    ],
)
def test_bad_input(cylinder, change, message):
    with pytest.raises(striation.InputError, match=re.escape(message)):
        striation.load_case(cylinder | change)
