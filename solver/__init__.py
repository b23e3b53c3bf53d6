"""Plasticity and contact: from a mesh and loads to strain amplitudes."""
