"""What acts on a part: forces, displacements and heat, through a cycle."""
