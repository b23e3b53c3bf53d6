import pytest

import striation
from sample_results import said
from striation.benchmarks.measured.anchoring import yielding_case

pytestmark = pytest.mark.slow


def test_a_tip_past_the_methods_reach_warns_with_its_share():
    case = yielding_case("plane-stress", 300, -1, 0.01) | {"crack": {"initial": 5, "final": 5.005, "lengths": [5]}}
    assert said(striation.run(case), "tip-overstrained").startswith("100% of the life rests on a tip strained past")
