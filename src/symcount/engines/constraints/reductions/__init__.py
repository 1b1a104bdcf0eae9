"""A network in the making, and the rewrites that undo a compiler's flattening."""
