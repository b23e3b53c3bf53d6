"""From loads against time to kinds of cycle."""
