"""Scatter and inspection."""
