"""Commented starter cases."""
