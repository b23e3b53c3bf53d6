"""Elements, their assembly, and the sparse solve."""
