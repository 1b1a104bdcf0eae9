"""symcount for OR-Tools."""
