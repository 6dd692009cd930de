"""Saving a search as it goes, and resuming it with the same or more digits."""

import time
from pathlib import Path

from flint import arb

from intrel.errors import InputError
from intrel.search.certificate import is_unimodular
from intrel.search.hunt import Hunt
from intrel.storage import read_checkpoint, write_checkpoint
from intrel.values.balls import decode_ball, encode_ball

SAVE_SECONDS = 5.0
"""The work that a crash may lose. Large searches wait longer, see SAVE_SHARE."""

SAVE_SHARE = 0.05
"""The most of the time that goes into saving."""


class SaveTimer:
    """Says when to save again."""

    def __init__(self) -> None:
        self._due = time.monotonic() + SAVE_SECONDS

    @property
    def is_due(self) -> bool:
        return time.monotonic() >= self._due

    def saved(self, started: float) -> None:
        now = time.monotonic()
        self._due = now + max(SAVE_SECONDS, (now - started) / SAVE_SHARE)


class SearchCheckpoint:
    """A hunt's basis, the bits that reduced it, and the numbers that they came from."""

    def __init__(self, path: Path, hunt: Hunt) -> None:
        self._path, self._hunt = path, hunt
        self._timer = SaveTimer()
        self._saved_bits = 0

    def resume(self) -> None:
        """Load the file into the hunt, or create it if there is none."""
        content = read_checkpoint(self._path, "search")
        if content is None:
            self.save()  # So that a path that cannot be written fails now, not hours later.
            return
        try:
            equations = [[decode_ball(ball) for ball in row] for row in content["equations"]]
            basis = [tuple(int(entry, 16) for entry in row) for row in content["basis"]]
            fed_bits = int(content["fed_bits"])
            is_sound = len(basis) == len(equations[0]) and is_unimodular(basis) and fed_bits >= 0
        except (LookupError, TypeError, ValueError):
            is_sound = False
        if not is_sound:
            raise InputError(f"the checkpoint {self._path} is damaged")
        if not self._has_same_numbers(equations):
            raise InputError(f"the checkpoint {self._path} was made from other numbers")
        self._saved_bits = fed_bits
        self._hunt.resume(basis, fed_bits)

    def _has_same_numbers(self, saved: list[list[arb]]) -> bool:
        equations = self._hunt.problem.equations
        return list(map(len, saved)) == list(map(len, equations)) and all(
            old.overlaps(new)
            for saved_row, row in zip(saved, equations, strict=True)
            for old, new in zip(saved_row, row, strict=True)
        )

    def save_if_due(self) -> None:
        if self._timer.is_due:
            self.save()

    def save(self) -> None:
        """Replace the file, unless it holds more work than the hunt has done."""
        started, hunt = time.monotonic(), self._hunt
        if hunt.fed_bits < self._saved_bits:
            return
        content = {
            "equations": [[encode_ball(x) for x in row] for row in hunt.problem.equations],
            "basis": [[f"{entry:x}" for entry in vector] for vector in hunt.basis()],
            "fed_bits": hunt.fed_bits,
        }
        write_checkpoint(self._path, "search", content)
        self._timer.saved(started)
