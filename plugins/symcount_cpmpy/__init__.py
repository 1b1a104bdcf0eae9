"""symcount for CPMpy. It has no names of its own: `symcount.count` takes its models."""

__all__: list[str] = []
