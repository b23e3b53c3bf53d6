"""A log's dates and times."""
