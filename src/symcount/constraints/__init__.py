"""One file a constraint: what it means, what it lets us conclude, and its clauses."""
