"""What a run reports, and how that is filled in."""
