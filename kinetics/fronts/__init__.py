"""The shapes of crack fronts, and how their sizes change as their points advance."""
