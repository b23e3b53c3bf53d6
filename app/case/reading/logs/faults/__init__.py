"""Readings that are missing, impossible or doubtful."""
