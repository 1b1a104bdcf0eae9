"""The two ways in which a count can fail, and the warning for input that is odd but clear."""


class InputError(ValueError):
    """The input is malformed or unsupported. The message names the place and the cause."""


class LimitError(RuntimeError):
    """A limit of time, memory or size was hit, or no method applies."""


class InputWarning(UserWarning):
    """The input breaks its format in a way that leaves no doubt about its meaning."""
