"""From a mesh, loads and heat to strains, K and limit loads."""
