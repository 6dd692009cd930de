"""python-flint's limit on the length of power series."""

from collections.abc import Iterator
from contextlib import contextmanager

from flint import ctx


@contextmanager
def series_length(count: int) -> Iterator[None]:
    """Let series have `count` terms, and leave the limit as the caller had it."""
    before, ctx.cap = ctx.cap, count
    try:
        yield
    finally:
        ctx.cap = before
