"""Figures. They are built without pyplot, so they need no screen and share no state."""

from striation.report.plotting import load_matplotlib

load_matplotlib()  # before any module here imports it
