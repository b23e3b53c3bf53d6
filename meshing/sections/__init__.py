"""The shapes that get meshed."""
