"""The rule that makes any constraints a network."""
