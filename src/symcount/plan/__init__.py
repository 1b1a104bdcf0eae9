"""The plan tree: choices go down it, and counts, shares and solutions come up."""
