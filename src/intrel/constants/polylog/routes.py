"""The way from 0 to 1 past some letters, in segments on which their power series converge."""

import math
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import arb, ctx, fmpq

from intrel.constants.cyclotomic import ONE, SIXTH_ROOT, ZERO, Cyclotomic, I
from intrel.constants.polylog.letters import Inexact, Letter, offset
from intrel.constants.polylog.trees import RATIOS, ZERO_LETTER, Family, Step, is_short

MAX_RATIO = 0.74
"""The kernel's bounds hold up to 3/4. Slower series are cut into more segments."""

STRIDE = fmpq(1, 2)
"""A segment goes this share of the way to the nearest letter: near the least work in all."""

MAX_SEGMENTS = 20_000
"""From each end: enough to pass a letter at a distance of 10^-3000."""

CLEAR_HEIGHT = fmpq(1, 2)
"""The path stays straight if it could bend this far either way and meet no letter."""

MAX_EXACT_BITS = 64
"""A letter of greater height gives no short ratio, so its quotients are not worth forming."""


class Segment(NamedTuple):
    family: Family
    steps: dict[Letter, Step]


class Route(NamedTuple):
    """Segments from each end of the path, up to the point where they meet."""

    from_zero: list[Segment]
    from_one: list[Segment]


def is_quick(letters: Collection[Letter]) -> bool:
    """Whether one series from each end will do, with short ratios."""
    cut = _single_cut(letters) if all(isinstance(x, Cyclotomic) for x in letters) else None
    return cut is not None and not any(
        _segment(letters, end, cut, MAX_RATIO).family.is_long for end in (ZERO, ONE)
    )


def route_past(letters: Collection[Letter]) -> Route | None:
    """None if the balls are too wide to tell the path from a letter. One on it is passed below."""
    if not all(letter.ball().is_finite() for letter in letters):
        return None
    if (cut := _single_cut(letters)) is not None:
        halves = [[ZERO, cut], [ONE, cut]]
    elif (corner := _corner(letters)) is not None:
        halves = [_walk(letters, end, corner) for end in (ZERO, ONE)]
    else:
        return None
    if not all(halves):
        return None
    largest = max(_ratio(letters, *ends) for points in halves for ends in pairwise(points))
    ratio = next((each for each in RATIOS if each > largest), None)
    if ratio is None:
        return None
    return Route(
        *([_segment(letters, *ends, ratio) for ends in pairwise(points)] for points in halves)
    )


def _room(letters: Collection[Letter], point: Cyclotomic) -> arb:
    """A lower bound on the distance to the nearest letter that is not the point itself."""
    offsets = [offset(letter, point) for letter in letters if letter is not point]
    if any(each.rel_accuracy_bits() < 0 for each in offsets):
        return arb(0)  # A walk would creep along the edge of that ball.
    with ctx.workprec(64):
        return min((each.abs_lower() for each in offsets), default=arb(4))


def _ratio(letters: Collection[Letter], start: Cyclotomic, end: Cyclotomic) -> float:
    room, length = _room(letters, start), offset(end, start)
    with ctx.workprec(64):
        return float(abs(length) / room)


def _single_cut(letters: Collection[Letter]) -> Cyclotomic | None:
    """A point that one series from each end reaches. Words share more if it is the middle."""
    at_zero, at_one = (max(float(_room(letters, end)), 1e-9) for end in (ZERO, ONE))

    def ratio_at(eighths: int) -> float:
        return max(eighths / at_zero, (8 - eighths) / at_one) / 8

    eighths = 4 if ratio_at(4) < 0.501 else min(range(1, 8), key=ratio_at)
    return Cyclotomic.of(fmpq(eighths, 8)) if ratio_at(eighths) <= MAX_RATIO else None


def _corner(letters: Collection[Letter]) -> Cyclotomic | None:
    """A point 1/2 + i h such that the path 0, corner, 1 leaves every letter on its proper side."""
    least, most = fmpq(-1), fmpq(1)
    for letter in letters:
        ball, beyond_one = letter.ball(), offset(letter, ONE).real
        if ball.real <= 0 or beyond_one >= 0:
            continue
        if ball.imag.contains(0) and not ball.imag.is_zero():
            return None
        with ctx.workprec(64):
            reach = 2 * min(ball.real.upper(), (-beyond_one).upper())
            height = min((abs(ball.imag) / reach).lower(), arb(1)).fmpq()
        if ball.imag < 0:
            least = max(least, -height)
        else:
            most = min(most, height)
    if not least < most:
        return None
    is_clear = min(-least, most) >= CLEAR_HEIGHT
    height = fmpq() if is_clear else _rounded_down((least + most) / 2, most - least)
    return Cyclotomic.of(fmpq(1, 2)) + Cyclotomic.of(height) * I


def _rounded_down(number: fmpq, leeway: fmpq) -> fmpq:
    """By under a quarter of the leeway, to a short binary fraction."""
    unit = fmpq(2) ** (leeway.p.bit_length() - leeway.q.bit_length() - 3)
    return (number / unit).floor() * unit


def _walk(letters: Collection[Letter], end: Cyclotomic, corner: Cyclotomic) -> list[Cyclotomic]:
    """The points from one end to the corner; none if a letter is in the way."""
    points, way, share = [end], corner - end, fmpq()
    while share < 1:
        room = _room(letters, points[-1])
        if not room > 0 or len(points) > MAX_SEGMENTS:
            return []
        with ctx.workprec(64):
            stride = (min(room, arb(4)) / abs(way.ball())).lower().fmpq() * STRIDE
        share = fmpq(1) if share + stride >= 1 else _rounded_down(share + stride, stride)
        points.append(end + way * Cyclotomic.of(share))
    return points


def _segment(
    letters: Collection[Letter], start: Cyclotomic, end: Cyclotomic, ratio: float
) -> Segment:
    others = [letter for letter in letters if letter is not start]
    unit, steps = _short_steps(others, start, end) or _long_steps(others, start, end)
    family = Family(unit, ratio, any(step.long_ratio for step in steps))
    return Segment(family, {start: ZERO_LETTER} | dict(zip(others, steps, strict=True)))


def _short_steps(
    letters: Sequence[Letter], start: Cyclotomic, end: Cyclotomic
) -> tuple[Cyclotomic, list[Step]] | None:
    """If every ratio is (a + b unit)/denominator in small integers, with one unit."""
    exact = [x for x in letters if isinstance(x, Cyclotomic) and x.height_bits <= MAX_EXACT_BITS]
    if len(exact) < len(letters) or end.height_bits > MAX_EXACT_BITS:
        return None
    ratios = [((end - start) / (letter - start)).coefficients for letter in exact]
    used = {k for ratio in ratios for k in (1, 2, 3) if ratio[k]}
    unit = ONE if not used else SIXTH_ROOT if used == {2} else I if used == {3} else None
    if unit is None:
        return None
    steps = []
    for ratio in ratios:
        first, second = ratio[0], ratio[2] + ratio[3]
        denominator = math.lcm(int(first.q), int(second.q))
        a, b = int(first * denominator), int(second * denominator)
        steps.append(Step((a, -b, b, a + b if unit is SIXTH_ROOT else a), denominator))
    return (unit, steps) if all(map(is_short, steps)) else None


def _long_steps(
    letters: Sequence[Letter], start: Cyclotomic, end: Cyclotomic
) -> tuple[Cyclotomic, list[Step]]:
    length = offset(end, start)
    ratios = [length / offset(letter, start) for letter in letters]
    unit = ONE if all(ratio.imag.is_zero() for ratio in ratios) else I
    return unit, [Step(long_ratio=Inexact(ratio)) for ratio in ratios]
