"""The part: its outline, edges, regions and supports, and the crack in it."""
