"""The error that bad input raises."""


class InputError(ValueError):
    """Input that intrel cannot use. The message is one line naming the cause and the place."""


class MissingExtraError(InputError):
    """An optional package is needed. The message gives the command that installs it."""

    def __init__(self, need: str, extra: str | None = None) -> None:
        super().__init__(need if extra is None else f"{need}: pip install 'intrel[{extra}]'")


def shortened(text: str, width: int = 40) -> str:
    """A user's text as it can stand in a one-line message."""
    return repr(text if len(text) <= width else text[: width - 3] + "...")
