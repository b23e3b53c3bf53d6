"""The warnings of each method's life."""
