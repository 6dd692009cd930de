"""What a claim is, and how it is run."""

import inspect
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from intrel.errors import MissingExtraError

Kind = Literal["rediscovered", "checked", "round trip"]
"""Found by a blind search; or both sides computed independently; or searched for in digits that
come from the formula itself."""

Function = Callable[[bool], int]


class ClaimError(Exception):
    """What was found is not what the paper says."""


@dataclass(frozen=True)
class Outcome:
    claim: str
    kind: Kind
    status: Literal["ok", "failed", "skipped"]
    digits: int | None
    seconds: float
    reason: str | None = None


@dataclass(frozen=True)
class Claim:
    name: str
    kind: Kind
    function: Function

    @property
    def statement(self) -> str:
        """The formula, as the function's docstring gives it."""
        return inspect.getdoc(self.function) or ""

    def run(self, full: bool = False) -> Outcome:
        started = time.perf_counter()
        try:
            digits = self.function(full)
        except (ClaimError, MissingExtraError) as error:
            seconds = time.perf_counter() - started
            if isinstance(error, ClaimError):
                return Outcome(self.name, self.kind, "failed", None, seconds, str(error))
            return Outcome(self.name, self.kind, "skipped", None, seconds, str(error))
        return Outcome(self.name, self.kind, "ok", digits, time.perf_counter() - started)


CLAIMS: dict[str, Claim] = {}


def claim(kind: Kind) -> Callable[[Function], Function]:
    """Register a function as the claim of the same name."""

    def register(function: Function) -> Function:
        name = function.__name__.replace("_", "-")
        CLAIMS[name] = Claim(name, kind, function)
        return function

    return register
