"""Timing one call in a process of its own, with a time limit."""

import itertools
import multiprocessing
import os
import resource
import signal
import time
from typing import Any, NamedTuple

QUICK_SECONDS = 2.0
"""A call that ends sooner is repeated, and its best time counts: the machine may be noisy."""

REPEATS = 3

MIN_TOTAL_SECONDS = 1.0
"""Very short calls are repeated for this long, or one burst of noise could cover them all."""


class Timing(NamedTuple):
    seconds: float
    result: Any = None
    megabytes: float = 0
    finished: bool = True

    def __str__(self):
        return f"{self.seconds:.3g}" if self.finished else f"> {self.seconds:.3g}"

    def ratio_to(self, ours):
        return f"{'' if self.finished else '> '}{self.seconds / ours.seconds:,.1f}x"


def _child(connection, prepare, arguments):
    os.setpgrp()
    call = prepare(*arguments)
    connection.send(None)
    best, began = float("inf"), time.perf_counter()
    for repeat in itertools.count(1):
        started = time.perf_counter()
        result = call()
        best = min(best, time.perf_counter() - started)
        connection.send(Timing(best, result, resource.getrusage(0).ru_maxrss / 1024))
        is_enough = repeat >= REPEATS and started > began + MIN_TOTAL_SECONDS
        if best > QUICK_SECONDS or is_enough:
            break


def measure(prepare, *arguments, limit=3600):
    """Time the call that `prepare(*arguments)` returns. Imports and parsing are not counted."""
    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.get_context("fork").Process(
        target=_child, args=(theirs, prepare, arguments)
    )
    process.start()
    theirs.close()
    timing = Timing(limit, finished=False)
    ours.recv()
    try:
        while ours.poll(limit):
            timing = ours.recv()
        os.killpg(process.pid, signal.SIGKILL)
    except EOFError:
        if not timing.finished:
            raise RuntimeError(f"{prepare.__name__} failed") from None
    process.join()
    return timing


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*titles):
    row(*titles)
    row(*["---"] * len(titles))
