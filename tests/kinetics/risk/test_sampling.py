import numpy as np
import pytest

from striation.kinetics.risk.sampling import draw, failure_probability, percentile


@pytest.mark.parametrize("shape", ["lognormal", "normal", "weibull", "uniform"])
def test_distributions_have_their_mean_and_deviation(shape):
    values = draw(np.random.default_rng(0), shape, 3, 0.6, 100_000)
    assert (values.mean(), values.std()) == pytest.approx((3, 0.6), rel=0.01)


def test_the_bounds_cover_the_truth_19_times_in_20():
    samples = np.sort(np.random.default_rng(0).uniform(size=(1000, 500)))
    for bounds in (
        [percentile(row, 0.1) for row in samples],
        [failure_probability(row, np.array([0.1]))[:, 0] for row in samples],
    ):
        assert 0.935 < np.mean([low <= 0.1 <= high for _, low, high in bounds]) < 0.98
