import numpy as np

from striation.kinetics.layers import Layers


def test_layers_turn_linearly_through_a_transition():
    weights = Layers(("a", "b", "c"), (0.0, 10.0), 2.0).weights(np.array([-5, 0, 0.5, 5, 10, 12]))
    assert weights.T.tolist() == [[1, 0, 0], [0.5, 0.5, 0], [0.25, 0.75, 0], [0, 1, 0], [0, 0.5, 0.5], [0, 0, 1]]
