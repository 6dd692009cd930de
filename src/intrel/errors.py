"""The error that bad input raises."""


class InputError(ValueError):
    """Input that intrel cannot use. The message is one line naming the cause and the place."""


def shortened(text: str, width: int = 40) -> str:
    """A user's text as it can stand in a one-line message."""
    return repr(text if len(text) <= width else text[: width - 3] + "...")
