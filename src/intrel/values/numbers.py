"""One real number as programs and papers print it, with the accuracy that its notation states."""

import math
import re

from flint import acb, arb, ctx, fmpq, fmpz

from intrel.errors import InputError, shortened
from intrel.limits import MAX_DIGITS, MAX_EXPONENT
from intrel.values.value import Exact, Measured, Value, digits_to_bits

MACHINE_DIGITS = 15.0
"""What Mathematica's bare backquote, a double, is good for."""

EXACT_MANTISSA_DIGITS = 2
"""Inside a formula, 1e-40 and 25e6 are scale factors, not measurements."""

_PLAIN = r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_GROUPED = "|".join(
    rf"\d{{{n}}}(?:\ \d{{{n}}})*\ \d{{1,{n}}}(?![\d/]|\.(?!\.\.))" for n in (3, 4, 5, 10)
)
_NUMBER = re.compile(
    rf"""(?=\.?\d)(?P<whole>\d*)
    (?:(?P<point>\.(?!\.\.(?!\.)))(?P<fraction>{_GROUPED}|\d*))?
    (?P<dots>\ ?\.\.\.)?
    (?:\((?P<error>\d+)\)|(?P<mark>``?)(?P<accuracy>(?:(?<=``)-)?\d+\.?\d*)?)?
    (?:(?:[eEdD]|\ [eE]|\*\^)(?P<exponent>[+-]?\d+))?""",
    re.VERBOSE | re.ASCII,
)
_BALL = re.compile(rf"\[\s*(?P<mid>[+-]?{_PLAIN})?\s*\+/-\s*(?P<rad>{_PLAIN})\s*\]", re.ASCII)
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("\u2212\u2013\u2010\u2011", "-")
    | dict.fromkeys("\u00a0\u2009\u202f\u2007", " ")
    | {"\u2026": "...", "\u00d7": "*", "\u00b1": "+/-", "\ufeff": "", "\u200b": ""}
)


def plain_typography(text: str) -> str:
    """The text with typeset minus signs, spaces and dots made ASCII, and broken lines joined."""
    return re.sub(r"\\\r?\n[ \t]*", "", text.translate(_TYPOGRAPHY))


def scan_number(text: str, start: int) -> tuple[Value, int] | None:
    """The unsigned number or the ball that begins at `start`, and where it ends."""
    if ball := _BALL.match(text, start):
        middle, radius = _rational(ball["mid"] or "0"), _rational(ball["rad"])
        return measured(middle, radius), ball.end()
    match = _NUMBER.match(text, start)
    if match is None:
        return None
    mantissa, unit = _mantissa_and_unit(match)
    number, digits = mantissa * unit, len(str(abs(mantissa))) if mantissa else 0
    if match["mark"]:
        value: Value = _marked(number, match)
    elif match["error"]:
        value = measured(number, fmpz(match["error"]) * unit)
    elif match["point"] or match["dots"]:
        value = measured(number, unit, digits)
    elif match["exponent"]:
        is_alone = text.strip().lstrip("+-").strip() == match[0]
        is_scale = digits <= EXACT_MANTISSA_DIGITS and not is_alone
        value = Exact(number) if is_scale else measured(number, unit, digits)
    else:
        value = Exact(number)
    return value, match.end()


def measured(middle: fmpq, radius: fmpq, digits: int | None = None) -> Value:
    """The number within `radius` of `middle`."""
    if not radius:
        return Exact(middle)
    size = _log10(middle) - _log10(radius) if middle else -1.0
    with ctx.workprec(digits_to_bits(max(size, 0)) + 64):
        ball = arb(middle) + arb(0, arb(radius).upper())
    return Measured(acb(ball), max(0, math.floor(size + 1e-9) + 1) if digits is None else digits)


def _marked(number: fmpq, match: re.Match[str]) -> Value:
    """Mathematica's marks: one backquote for significant digits, two for decimal places."""
    stated = float(match["accuracy"] or MACHINE_DIGITS)
    if abs(stated) > MAX_DIGITS:
        raise InputError(f"the accuracy of {shortened(match[0])} is over {MAX_DIGITS:,} digits")
    whole = math.floor(stated)
    radius = fmpq(10) ** -whole * fmpq(math.ceil(10 ** (whole - stated) * 1024), 1024)
    if match["mark"] == "``":
        return measured(number, radius)
    return measured(number, radius * abs(number), whole)


def _mantissa_and_unit(match: re.Match[str]) -> tuple[fmpz, fmpq]:
    fraction = (match["fraction"] or "").replace(" ", "")
    digits, exponent = match["whole"] + fraction, match["exponent"] or "0"
    if len(digits) > MAX_DIGITS:
        raise InputError(f"a number has {len(digits):,} digits: the limit is {MAX_DIGITS:,}")
    if len(exponent) > 20 or abs(int(exponent)) > MAX_EXPONENT:
        raise InputError(f"the exponent of {shortened(match[0])} is over {MAX_EXPONENT:,}")
    return fmpz(digits), fmpq(10) ** (int(exponent) - len(fraction))


def _rational(text: str) -> fmpq:
    match = _NUMBER.match(text.lstrip("+-"))
    assert match is not None
    mantissa, unit = _mantissa_and_unit(match)
    return (-mantissa if text.startswith("-") else mantissa) * unit


def _log10(number: fmpq) -> float:
    return math.log10(abs(int(number.p))) - math.log10(int(number.q))
