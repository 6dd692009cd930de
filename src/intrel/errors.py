"""The error that bad input raises."""


class InputError(ValueError):
    """Input that intrel cannot use. The message is one line naming the cause and the place."""
