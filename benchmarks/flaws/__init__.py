"""Surface flaws: the solves behind the table of their K, their lives and their cost."""
