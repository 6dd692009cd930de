"""Numbers as text, at any length: Python's own conversion refuses beyond 4,300 digits."""

import math

from flint import acb, arb, ctx, fmpq, fmpz

from intrel.values.balls import log2_exact, log2_upper
from intrel.values.value import BITS_PER_DIGIT, digits_to_bits

LEADING_ZEROS = 5
"""Smaller numbers are printed with an exponent."""


def integer_text(number: int) -> str:
    return str(fmpz(number))


def ball_text(ball: acb, digits: int, settle: bool = False) -> str | None:
    """Both parts rounded to `digits` significant digits; None if the ball is too wide for that.

    With `settle`, a part on the edge between two roundings takes either, and one that cannot be
    told from zero is printed as 0.e-N: zero to N decimal places.
    """
    real, imag = _real_text(ball.real, digits, settle), _real_text(ball.imag, digits, settle)
    if real is None or imag is None:
        return None
    if imag == "0":
        return real
    if real == "0":
        return f"{imag}*I"
    return f"{real} - {imag[1:]}*I" if imag.startswith("-") else f"{real} + {imag}*I"


def rational_digits(number: fmpq, digits: int) -> str:
    """A rational rounded to `digits` significant digits."""
    return _placed(*_rounded(number, digits), number < 0) if number else "0"


def _real_text(ball: arb, digits: int, settle: bool) -> str | None:
    if ball.is_zero():
        return "0"
    if not ball.is_finite():
        return None
    if ball.contains(0):
        exponent = math.ceil((log2_upper(ball) + 1) / BITS_PER_DIGIT)
        return f"0.e{exponent}" if settle and exponent <= -digits else None
    if (quick := _quick_text(ball, digits)) is not None:
        return quick
    middle, radius = ball.mid().fmpq(), ball.rad().fmpq()
    mantissa, exponent = _rounded(middle, digits)
    if settle:
        is_sure = 2 * radius < fmpq(10) ** (exponent - digits + 1)
    else:
        is_sure = _rounded(middle - radius, digits) == _rounded(middle + radius, digits)
    return _placed(mantissa, exponent, middle < 0) if is_sure else None


def _quick_text(ball: arb, digits: int) -> str | None:
    """In ball arithmetic, which settles all but the rare cases near an edge."""
    exponent = math.floor(log2_exact(ball.mid()) / BITS_PER_DIGIT)
    with ctx.workprec(digits_to_bits(digits) + 64):
        scaled = abs(ball) * arb(10) ** (digits - 1 - exponent)
        whole = (scaled + 0.5).floor().unique_fmpz()
    text = "" if whole is None else str(whole)
    is_inside = len(text) == digits and text.rstrip("0") != "1"
    return _placed(text, exponent, ball < 0) if is_inside else None


def _rounded(number: fmpq, digits: int) -> tuple[str, int]:
    """The digits of the magnitude, and the power of ten of the first."""
    number = abs(number)
    exponent = math.floor((number.p.bit_length() - number.q.bit_length() - 1) / BITS_PER_DIGIT) - 1
    while number >= fmpq(10) ** (exponent + 1):
        exponent += 1
    text = str((number * fmpq(10) ** (digits - 1 - exponent) + fmpq(1, 2)).floor())
    return text[:digits], exponent + len(text) - digits


def _placed(mantissa: str, exponent: int, negative: bool) -> str:
    sign = "-" if negative else ""
    if -LEADING_ZEROS <= exponent < 0:
        return f"{sign}0.{'0' * (-exponent - 1)}{mantissa}"
    if 0 <= exponent < len(mantissa):
        return f"{sign}{mantissa[: exponent + 1]}.{mantissa[exponent + 1 :]}"
    return f"{sign}{mantissa[0]}.{mantissa[1:]}e{exponent}"
