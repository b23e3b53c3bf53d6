"""How files and units are read. Nothing here knows the keys of a case."""
