"""The papers' printed tables, with distances in mm and strain amplitudes in %. docs/papers.md names the sources."""
