"""The damage method: strain tables and smooth-specimen lives to N(l)."""
