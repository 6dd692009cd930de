"""G(word; 1) for small exact letters, by native power series from both ends of the path.

Cut at a point p, the integral is the sum over k of (-1)^k times G(1 - a_k, ..., 1 - a_1; 1 - p)
times G(a_(k+1), ..., a_n; p). All these series form trees, in which words share their tails.
"""

import math
import threading
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from flint import acb, arb, fmpq

from intrel import runtime
from intrel.constants.cyclotomic import ONE, SIXTH_ROOT, Cyclotomic, I
from intrel.constants.polylog._series import SeriesTree

MAX_RATIO = 0.74
"""The kernel's bounds hold up to 3/4. Slower series go by the general method."""

MAX_HEIGHT = 1 << 12
"""Larger numerators and denominators would leave the kernel's limbs too few bits."""

TREE_SIZE = 52
"""With its branch points such a tree fills 64 lanes, which stay in cache at 10,000 digits."""

MIN_PARALLEL_BITS = 1500
"""Below this a tree takes less time than starting a thread."""

ExactWord = tuple[Cyclotomic, ...]


class Step(NamedTuple):
    """A letter's ratio (a + b*unit)/denominator, as the matrix that multiplies by it."""

    matrix: tuple[int, int, int, int]
    denominator: int


Path = tuple[Step, ...]
"""An integral's letters, innermost first."""


class Plan(NamedTuple):
    """The two series of one word."""

    from_zero: Path
    from_one: Path
    unit: Cyclotomic
    """1 for real letters, else i or the sixth root of unity."""
    ratio: float


def plan(word: ExactWord) -> Plan | None:
    """How the kernel can sum a convergent word; None if it cannot."""
    letters = frozenset(word)
    chosen = _alphabet(letters)
    if chosen is None:
        return None
    near, far, unit, ratio = chosen
    return Plan(tuple(near[a] for a in reversed(word)), tuple(far[a] for a in word), unit, ratio)


@lru_cache(maxsize=256)
def _alphabet(
    letters: frozenset[Cyclotomic],
) -> tuple[dict[Cyclotomic, Step], dict[Cyclotomic, Step], Cyclotomic, float] | None:
    if any(c.height_bits() > MAX_HEIGHT.bit_length() for a in letters for c in a.coefficients):
        return None
    used = {k for letter in letters for k in (1, 2, 3) if letter.coefficients[k]}
    unit = ONE if not used else SIXTH_ROOT if used == {2} else I if used == {3} else None
    room_at_zero = min(abs(complex(a)) for a in letters if a)
    room_at_one = min(abs(1 - complex(a)) for a in letters if a != ONE)

    def ratio_at(eighths: int) -> float:
        return max(eighths / room_at_zero, (8 - eighths) / room_at_one) / 8

    eighths = 4 if ratio_at(4) < 0.501 else min(range(1, 8), key=ratio_at)
    if unit is None or ratio_at(eighths) > MAX_RATIO:
        return None
    cut = Cyclotomic.of(fmpq(eighths, 8))
    near = {a: _step(cut, a, unit) for a in letters}
    far = {a: _step(ONE - cut, ONE - a, unit) for a in letters}
    for step in (*near.values(), *far.values()):
        if max(step.denominator, *map(abs, step.matrix)) > MAX_HEIGHT:
            return None
    return near, far, unit, math.ceil(ratio_at(eighths) * 1024 + 0.5) / 1024


def _step(point: Cyclotomic, letter: Cyclotomic, unit: Cyclotomic) -> Step:
    if not letter:
        return Step((0, 0, 0, 0), 1)
    ratio = (point / letter).coefficients
    first, second = ratio[0], ratio[2] + ratio[3]
    denominator = int(first.q.lcm(second.q))
    a, b = int(first * denominator), int(second * denominator)
    return Step((a, -b, b, a + b if unit == SIXTH_ROOT else a), denominator)


def integrals(plans: Sequence[Plan], bits: int) -> list[acb]:
    """Each word's integral, to an absolute error near 2^-bits. Needs that working precision."""
    families: dict[tuple[Cyclotomic, float], set[Path]] = defaultdict(set)
    for each in plans:
        families[each.unit, each.ratio].update((each.from_zero, each.from_one))
    trees = [
        _Tree(nodes, unit, ratio, bits)
        for (unit, ratio), paths in families.items()
        for nodes in _cut_into_trees(paths)
    ]
    _sum_all(trees, runtime.thread_count() if bits >= MIN_PARALLEL_BITS else 1)
    values: dict[Cyclotomic, dict[Path, acb]] = defaultdict(lambda: {(): acb(1)})
    for tree in trees:
        values[tree.unit].update(tree.values())
    return [_joined(each, values[each.unit]) for each in plans]


def _joined(word: Plan, values: dict[Path, acb]) -> acb:
    length = len(word.from_zero)
    total = acb(0)
    for k in range(length + 1):
        product = values[word.from_one[:k]] * values[word.from_zero[: length - k]]
        total += -product if k % 2 else product
    return total


def _cut_into_trees(paths: set[Path]) -> Iterator[dict[Path, int]]:
    """Sorted paths that share their beginnings, with a number for every beginning."""
    nodes: dict[Path, int] = {}
    for path in sorted(paths):
        beginnings = [path[:length] for length in range(1, len(path) + 1)]
        if nodes and len(nodes) + sum(start not in nodes for start in beginnings) > TREE_SIZE:
            yield nodes
            nodes = {}
        for start in beginnings:
            nodes.setdefault(start, len(nodes))
    yield nodes


class _Tree:
    """One run of the kernel. Its memory is held only while it runs."""

    def __init__(self, nodes: dict[Path, int], unit: Cyclotomic, ratio: float, bits: int) -> None:
        self.unit, self.fraction_done = unit, 0.0
        self._nodes, self._ratio, self._bits = nodes, ratio, bits
        self._instruction_set = runtime.instruction_set()

    def sum_slices(self) -> Iterator[None]:
        nodes = [(self._nodes.get(path[:-1], -1), *path[-1]) for path in self._nodes]
        planes = 1 if self.unit == ONE else 2
        series = SeriesTree(nodes, planes, self._ratio, self._bits, self._instruction_set)
        while not series.advance(runtime.SLICE_SECONDS):
            self.fraction_done = 1 - (1 - min(1, series.terms_done / series.terms)) ** 2
            yield
        self._sums = [(series.sum(i, 0), series.sum(i, 1)) for i in range(len(nodes))]
        self._scale, self._terms, self.fraction_done = series.scale, series.terms, 1.0
        yield

    def values(self) -> Iterator[tuple[Path, acb]]:
        """A term's rounding error is below 4 + depth units, and the tail below 2^-bits."""
        depth = max(map(len, self._nodes))
        rounding = arb(((self._terms + depth) * (4 + depth), -self._scale))
        error = arb(0, (rounding + arb((1, -self._bits))).upper())
        unit = self.unit.ball()
        for path, (first, second) in zip(self._nodes, self._sums, strict=True):
            value = acb(arb((first, -self._scale)) + error)
            if self.unit != ONE:
                value += unit * arb((second, -self._scale)) + acb(0, error)
            yield path, value


def _sum_all(trees: Sequence[_Tree], threads: int) -> None:
    """Only the calling thread touches python-flint, the progress bar and Ctrl-C."""
    waiting, stop = list(trees), threading.Event()
    failures: list[Exception] = []

    def slices() -> Iterator[None]:
        while True:
            try:
                tree = waiting.pop()
            except IndexError:
                return
            yield from tree.sum_slices()

    def help_out() -> None:
        try:
            for _ in slices():
                if stop.is_set():
                    return
        except Exception as error:
            failures.append(error)

    helpers = [threading.Thread(target=help_out) for _ in range(min(threads, len(trees)) - 1)]
    with runtime.Progress("polylogarithms", 100, "%") as progress:
        try:
            for helper in helpers:
                helper.start()
            for _ in slices():
                progress.update(round(100 * sum(t.fraction_done for t in trees) / len(trees)))
            for helper in helpers:
                helper.join()
        finally:
            stop.set()
    if failures:
        raise failures[0]
