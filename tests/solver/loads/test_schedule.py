import numpy as np

from striation.solver.loads.schedule import corners


def test_simplifying_keeps_corners_and_reversals():
    course = np.array([[0, 0], [0.5, 0], [0.8, 0], [0.3, 0], [1, 0], [1, 0.5], [1, 1.0]])
    assert corners(course, 0.02, least_setback=0.02) == [0, 2, 3, 4, 6]
