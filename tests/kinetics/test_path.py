from striation.kinetics.path import CrackPath


def test_rounding_adds_no_segment():
    assert [CrackPath(4, final, 0.1).segment_count for final in (12.1, 4.3, 4.31)] == [81, 3, 4]
