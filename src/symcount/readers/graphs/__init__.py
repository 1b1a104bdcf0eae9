"""Graph files: one module for each format, and `formats`, which tells them apart."""
