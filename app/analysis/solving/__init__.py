"""Running and caching the solves of a case, and reading them as tables."""
