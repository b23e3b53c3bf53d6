"""Judging how far a life can be trusted. Every warning is made here."""
