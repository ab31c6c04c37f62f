"""What a rule is like: its frequencies, vertex stars, symmetry, cohomology and spectrum."""
