"""Estimated marginals of a network, and a search that follows them. They count nothing."""
