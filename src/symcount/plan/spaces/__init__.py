"""How a leaf of the plan answers the questions other than its count."""
