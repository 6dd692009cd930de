"""Sizes of balls and their midpoints as integers, whatever python-flint's precision is."""

import math

from flint import arb


def _log2_exact(number: arb) -> float:
    mantissa, exponent = number.man_exp()
    if not mantissa:
        return -math.inf
    dropped = max(0, mantissa.bit_length() - 53)
    return math.log2(abs(int(mantissa >> dropped))) + float(exponent + dropped)


def log2_radius(ball: arb) -> float:
    return _log2_exact(ball.rad())


def log2_upper(ball: arb) -> float:
    """About log2 of the largest magnitude in the ball; minus infinity for an exact zero."""
    return max(_log2_exact(ball.mid()), log2_radius(ball))


def log2_lower(ball: arb) -> float:
    """About log2 of the ball's magnitude; minus infinity if it contains zero."""
    return -math.inf if ball.contains(0) else _log2_exact(ball.mid())


def scaled_integer(exact: arb, bits: int) -> int:
    """The floor of an exact number times 2^bits."""
    mantissa, exponent = exact.man_exp()
    shift = int(exponent) + bits
    if shift >= 0:
        return int(mantissa) << shift
    return int(mantissa) >> -shift
