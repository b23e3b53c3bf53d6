"""Strategies for Hypothesis."""

import math

from hypothesis import strategies as st


def log_floats(low, high):
    """For a quantity that spans orders of magnitude."""
    return st.floats(math.log(low), math.log(high)).map(lambda power: min(max(math.exp(power), low), high))
