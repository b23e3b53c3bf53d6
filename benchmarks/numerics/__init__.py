"""The numerical error of the solutions."""
