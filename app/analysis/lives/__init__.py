"""Finding N(l), by each method."""
