"""From K, strains or a wall's stress to cycles against crack length."""
