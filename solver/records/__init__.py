"""Long records of loads and heat, reduced to a few solved instants of which every other is a sum."""
