"""symcount for CPMpy."""
