"""Balls as sizes, integers and text, whatever python-flint's precision is."""

import math

from flint import acb, arb, ctx


def _log2_exact(number: arb) -> float:
    mantissa, exponent = number.man_exp()
    if not mantissa:
        return -math.inf
    if exponent.bit_length() > 1000:  # Beyond a float, and beyond every limit.
        return math.copysign(1e300, exponent > 0 or -1)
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


def nearest_integer(ball: arb) -> int:
    """To the midpoint."""
    return (scaled_integer(ball.mid(), 1) + 1) >> 1


def encode_ball(ball: arb) -> list[str]:
    """The mantissas and exponents of the midpoint and the radius, in hexadecimal."""
    return [f"{int(part):x}" for part in (*ball.mid().man_exp(), *ball.rad().man_exp())]


def decode_ball(parts: list[str]) -> arb:
    mantissa, exponent, radius, radius_exponent = (int(part, 16) for part in parts)
    with ctx.workprec(mantissa.bit_length() + 2):
        return arb((mantissa, exponent), (radius, radius_exponent))


def encode_complex(ball: acb) -> list[list[str]]:
    return [encode_ball(ball.real), encode_ball(ball.imag)]


def decode_complex(parts: list[list[str]]) -> acb:
    real, imag = map(decode_ball, parts)
    return acb(real, imag)
