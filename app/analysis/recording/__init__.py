"""From what a run found to what it reports."""
