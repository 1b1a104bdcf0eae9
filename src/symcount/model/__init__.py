"""One `Problem` for every input, the builders that state it, and the user's words for it."""
