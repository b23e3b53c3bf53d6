"""Cyclic stress-strain curves, strain-life curves and the built-in library."""
