"""Boolean models, and the passes over them."""
