"""Case files: from TOML and tables on disk to a checked case."""
