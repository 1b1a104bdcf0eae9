"""The combinatorial objects that engines count: plain immutable values."""
