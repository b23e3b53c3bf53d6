"""Flaws with a shape: the uncracked part's stress, and the lives that weight functions give from it."""
