"""Plant logs: a synthetic one, and what a long one costs."""
