"""The gates and literals in which constraints write themselves as clauses."""
