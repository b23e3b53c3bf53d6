"""How each kind of regime is put to the solver, and how its kinds of cycle are read from the answers."""
