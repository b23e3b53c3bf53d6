"""Built-in materials, in the format that users write."""
