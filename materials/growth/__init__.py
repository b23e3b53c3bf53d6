"""Growth laws in K, and fitting them to measured rates."""
