"""Benchmarks of symcount beside its peers. Run `python -m benchmarks --help`."""
