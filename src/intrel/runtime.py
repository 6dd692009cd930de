"""How the current call may use the machine: its threads, vector instructions and progress bar."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from intrel.errors import InputError

MAX_THREADS = 1024

QUIET_SECONDS = 1.0
"""Work that ends sooner shows no progress bar."""

_threads: ContextVar[int | None] = ContextVar("threads", default=None)
_bar_is_open: ContextVar[bool] = ContextVar("bar_is_open", default=False)


def available_cores() -> int:
    """The cores that this process may run on."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def thread_count() -> int:
    """The threads that the current call may keep busy."""
    return min(_threads.get() or MAX_THREADS, available_cores())


@contextmanager
def using_threads(count: int | None) -> Iterator[None]:
    """Hold everything inside to `count` threads. None keeps the caller's setting."""
    if count is not None and (not isinstance(count, int) or not 1 <= count <= MAX_THREADS):
        raise InputError(f"threads must be a whole number from 1 to {MAX_THREADS}, not {count!r}")
    token = _threads.set(count or _threads.get())
    try:
        yield
    finally:
        _threads.reset(token)


def instruction_set() -> str:
    """The vector instructions that INTREL_SIMD asks for; empty for the fastest available."""
    return os.environ.get("INTREL_SIMD", "")


class Progress:
    """A bar on standard error, drawn only on a terminal, for slow work that no other bar covers."""

    def __init__(self, label: str, total: int, unit: str) -> None:
        self._label, self._total, self._unit = label, total, unit
        self._bar: Any = None

    def __enter__(self) -> "Progress":
        self._started = time.monotonic()
        self._visible = not _bar_is_open.get() and sys.stderr is not None and sys.stderr.isatty()
        self._token = _bar_is_open.set(True)
        return self

    def __exit__(self, *exception: object) -> None:
        _bar_is_open.reset(self._token)
        if self._bar is not None:
            self._bar.close()

    def update(self, done: int, note: str = "") -> None:
        """Show that `done` units of the total are finished."""
        if not self._visible or time.monotonic() - self._started < QUIET_SECONDS:
            return
        done = max(0, min(done, self._total))
        if self._bar is None:
            from tqdm import tqdm  # Slow to import, and most calls never draw.

            self._bar = tqdm(
                desc=self._label,
                total=self._total,
                initial=done,
                unit=f" {self._unit}",
                leave=False,
                miniters=0,
            )
        self._bar.set_postfix_str(note, refresh=False)
        self._bar.update(done - self._bar.n)
