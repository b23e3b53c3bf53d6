"""The damage method anchored on a growth law."""
