"""Where a whole section with no mouth will crack."""
