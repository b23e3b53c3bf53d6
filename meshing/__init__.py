"""Geometry to a gmsh mesh graded toward the crack tip, with named boundaries."""
