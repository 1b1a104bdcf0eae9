"""MiniZinc models, by way of its compiler, and FlatZinc."""
