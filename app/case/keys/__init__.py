"""What keys exist, and the values that each may take."""
