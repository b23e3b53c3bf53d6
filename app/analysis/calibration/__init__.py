"""Fitting a case's material to measured growth."""
