"""From strain tables to cycles against crack length."""
