"""One way to get an answer from a counter, and its terms in a race."""

from typing import NamedTuple


class Call(NamedTuple):
    """Stands for `module.function(cnf, memory, *arguments)`."""

    module: str
    function: str = "count"
    arguments: tuple[object, ...] = ()


class Candidate(NamedTuple):
    name: str
    call: Call
    delay: float = 0
    """Seconds until it joins, unless all before it fail sooner."""
    share: float = 1
    """Its claim on the threads, against those of the others."""
    exact: bool = True
    preprocessed: bool = False
    """Whether it gets the formula through `preprocessing`."""
    counts: bool = True
    """Whether the answer is a count, which must be scaled from the Cnf back to the model."""
