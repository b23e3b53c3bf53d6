"""From a checked case to its result."""
