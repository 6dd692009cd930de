"""A plain reference for G(word; 1): Taylor series in Arb, along a path of its own."""

import math
from collections.abc import Sequence

from flint import acb, acb_poly, acb_series, arb, ctx

from intrel.values.balls import log2_upper
from intrel.values.series import series_length

STEP_SHARE = 0.35
"""A step goes this share of the way to the nearest letter: near the least work in all."""

MAX_STEPS = 20_000
"""Enough to pass a letter at a distance of 10^-1000."""


def integral(word: Sequence[acb]) -> acb:
    """The convergent integral, or NaN if the balls are too wide to tell the path from a letter.

    Letters that equal 0 or 1 must be exact. A letter on the path is passed below.
    """
    turn = _turning_point(word)
    if turn is None:
        return acb(arb.nan())
    from_zero = _tails(list(reversed(word)), turn)
    from_one = _tails([1 - letter for letter in word], 1 - turn)
    terms = (from_one[k] * from_zero[len(word) - k] * (-1) ** k for k in range(len(word) + 1))
    return sum(terms, acb(0))


def _turning_point(word: Sequence[acb]) -> acb | None:
    """The corner of a path 0, corner, 1 that leaves every letter on its proper side."""
    inner = [a for a in word if not (a.is_zero() or a == 1 or a.real < 0 or a.real > 1)]
    if any(a.imag.contains(0) and not a.imag.is_zero() for a in inner):
        return None
    if not any(a.imag.is_zero() for a in inner):
        return acb(0.5)
    depths = [-a.imag.upper() / 2 for a in inner if a.imag < 0]
    return acb(0.5, -min([arb(0.25), *(depth.mid() for depth in depths)]))


def _tails(letters: Sequence[acb], end: acb) -> list[acb]:
    """The integrals from 0 to `end` of the first 0, 1, 2, ... letters, innermost first."""
    values = [acb(1)] + [acb(0)] * len(letters)
    position = arb(0)  # The share of the way to `end`, kept exact.
    for _ in range(MAX_STEPS):
        here = end * position
        offsets = [letter - here for letter in letters]
        distances = [offset.abs_lower() for offset in offsets if not offset.is_zero()]
        room = min(distances, default=arb(4))
        if not room > 0:
            break
        with ctx.workprec(20):
            stride = (room * STEP_SHARE / abs(end)).lower()
        following = min(arb(1), (position + stride).mid())
        step = end * (following - position)
        values = _advance(values, [offset / step for offset in offsets], abs(step) / room)
        if following == 1:
            return values
        position = following
    return [acb(arb.nan())] * len(values)


def _advance(values: list[acb], letters: Sequence[acb], ratio: arb) -> list[acb]:
    """Carry the integrals one step, which is the unit of `letters`.

    Each starting value gives a series whose coefficients are at most its size times ratio^n.
    """
    count = math.ceil(ctx.prec / -log2_upper(ratio)) + len(letters) + 2
    tail = ratio**count / (1 - ratio)
    advanced, sizes = [acb(1)], arb(1)
    is_real = True
    with series_length(count):
        series = acb_series([1], prec=count)
        for start, letter in zip(values[1:], letters, strict=True):
            if letter.is_zero():
                integrand = acb_series(series.coeffs()[1:], prec=count)
            else:
                integrand = series / acb_series([-letter, 1], prec=count)
            series = integrand.integral() + start
            is_real = is_real and letter.imag.is_zero() and start.imag.is_zero()
            error = arb(0, (tail * sizes).upper())
            total = acb_poly(series.coeffs()[:count])(acb(1))
            advanced.append(total + acb(error, 0 if is_real else error))
            sizes += abs(start)
    return advanced
