"""What a caller can ask of a search."""

import math
from dataclasses import dataclass
from pathlib import Path

from intrel.errors import InputError
from intrel.limits import MAX_DIGITS

METHODS = ("auto", "lll", "pslq")
DEFAULT_CONFIDENCE = 6.0
DEFAULT_EFFORT = 2
MAX_EFFORT = 5


@dataclass(frozen=True)
class SearchOptions:
    """The settings of one search, checked as they are made."""

    max_height: int | None = None
    """Look no further than coefficients of this size, and try to prove that none fits."""
    min_confidence: float = DEFAULT_CONFIDENCE
    """The confidence that the status "found" needs."""
    method: str = "auto"
    effort: int = DEFAULT_EFFORT
    """How hard to reduce once the digits run out: 0 is plain LLL."""
    max_digits: int | None = None
    """Where to stop raising the precision of computable values. None picks by their number."""
    checkpoint: Path | None = None
    """A file in which the search is saved as it goes, and from which it resumes."""

    def __post_init__(self) -> None:
        _check_whole("the maximum height", self.max_height, 1, None)
        _check_whole("the maximum number of digits", self.max_digits, 1, MAX_DIGITS)
        _check_whole("the effort", self.effort, 0, MAX_EFFORT)
        confidence = self.min_confidence
        if not isinstance(confidence, int | float) or not 0 <= confidence < math.inf:
            raise InputError(f"the confidence must be a number from 0 up, not {confidence!r}")
        if self.method not in METHODS:
            raise InputError(f"unknown method {self.method!r}: use one of {', '.join(METHODS)}")


def _check_whole(what: str, number: object, least: int, most: int | None) -> None:
    if number is None:
        return
    if not isinstance(number, int) or number < least or (most is not None and number > most):
        allowed = f"from {least} up" if most is None else f"from {least} to {most}"
        raise InputError(f"{what} must be a whole number {allowed}")
