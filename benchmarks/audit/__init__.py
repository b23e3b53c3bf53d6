"""Seeded cases that cover every pair of features, checked against an oracle and against each other."""
