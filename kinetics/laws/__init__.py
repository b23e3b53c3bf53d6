"""Growth by a law in K, along a straight path or at several points of a front."""
