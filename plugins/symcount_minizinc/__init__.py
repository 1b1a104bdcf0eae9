"""symcount for MiniZinc and FlatZinc."""
