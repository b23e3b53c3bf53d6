"""The growth engine: one integrator for every crack model, spectrum and limit."""
