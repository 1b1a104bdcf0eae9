"""Simple paths and cycles."""
