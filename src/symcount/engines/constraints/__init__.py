"""Counters for any constraint network: a sweep, a search, and structures with a remainder."""
