"""Cyclic, strain-life and growth curves, and the built-in data."""
