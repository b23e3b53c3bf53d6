"""Surface flaws in plates and cylinders: the solves behind the table of their K."""
