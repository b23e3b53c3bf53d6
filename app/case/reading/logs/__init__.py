"""Plant logs: years of readings against time."""
