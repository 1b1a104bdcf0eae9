"""Files to formulas and structures."""
