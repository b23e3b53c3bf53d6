"""The `striation` command."""
