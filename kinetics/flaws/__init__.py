"""Surface, corner and embedded flaws in a wall, grown by weight functions on the stress of the uncracked part."""
