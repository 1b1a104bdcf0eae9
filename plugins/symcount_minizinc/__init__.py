"""symcount for MiniZinc and FlatZinc: `python -m symcount_minizinc` sets up the solver."""

__all__: list[str] = []
