"""Seeded random cases, checked against what must always hold."""
