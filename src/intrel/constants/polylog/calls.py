"""The polylogarithms of the expression language: checks on their arguments, and their batch."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from flint import acb, arb, ctx, fmpz

from intrel.constants.arguments import Argument
from intrel.constants.cyclotomic import ONE, ZERO, Cyclotomic, exact_rotation
from intrel.constants.polylog import split_series
from intrel.constants.polylog.words import PAPER_LETTERS, without_trailing_zeros, word_of_sum
from intrel.constants.syntax import Name
from intrel.errors import InputError
from intrel.values.convert import log2_size

MAX_WEIGHT = 200
MAX_ORDER = 10**6
"""Of zeta(s) and polylog(s, z): Arb's time grows with the size of a complex s."""

MINUS_ONE = Cyclotomic.of(-1)

Letter = Cyclotomic | acb
Word = tuple[Letter, ...]


@dataclass
class Job:
    """`finish` of the integrals from 0 to 1 of some convergent words."""

    finish: Callable[..., acb]
    words: Sequence[Word] = field(default=())


def run(jobs: Sequence[Job], bits: int) -> list[acb]:
    """All words go through the kernel together, where they share their series."""
    words = [word for job in jobs for word in job.words]
    plans = [_plan(word) for word in words]
    # Deep sums are small, and the kernel's error is absolute.
    guard = max(map(_bits_lost, words), default=0)
    with ctx.workprec(bits + guard + 16):
        native = iter(split_series.integrals([p for p in plans if p is not None], bits + guard))
        values = iter(
            [
                _by_taylor_series(word) if plan is None else next(native)
                for word, plan in zip(words, plans, strict=True)
            ]
        )
    return [job.finish(*(next(values) for _ in job.words)) for job in jobs]


def _plan(word: Word) -> split_series.Plan | None:
    exact = tuple(letter for letter in word if isinstance(letter, Cyclotomic))
    return split_series.plan(exact) if word and len(exact) == len(word) else None


def _by_taylor_series(word: Word) -> acb:
    from intrel.constants.polylog.any_letters import integral  # Most bases never need it.

    return integral([_ball(letter) for letter in word])


def _bits_lost(word: Word) -> int:
    depth = sum(1 for letter in word if not _is(letter, ZERO))
    return math.ceil(len(word) * math.log2(min(depth, len(word) - depth + 1) + 1)) + 8


def _is(letter: Letter, exact: Cyclotomic) -> bool:
    return isinstance(letter, Cyclotomic) and hash(letter) == hash(exact) and letter == exact


def _ball(letter: Letter) -> acb:
    return letter.ball() if isinstance(letter, Cyclotomic) else letter


def _letter(argument: Argument) -> Letter:
    exact = argument.exact
    return argument.ball if exact is None else exact


def _quotient(top: Letter, bottom: Letter) -> Letter:
    if isinstance(top, Cyclotomic) and isinstance(bottom, Cyclotomic):
        return top / bottom
    return ZERO if _is(top, ZERO) else _ball(top) / _ball(bottom)


def _check_weight(weight: int) -> None:
    if weight > MAX_WEIGHT:
        raise InputError(f"the weight {weight} is over the limit of {MAX_WEIGHT}")


def _sum(indices: Sequence[int], arguments: Sequence[Letter]) -> Job:
    """The sum over k1 > k2 > ... > 0 of the product of argument^k / k^index."""
    _check_weight(sum(indices))
    if any(_is(argument, ZERO) for argument in arguments):
        return Job(lambda: acb(0))
    letters: list[Letter] = []
    for argument in arguments:
        letters.append(_quotient(letters[-1] if letters else ONE, argument))
    if indices[0] == 1 and _is(letters[0], ONE):
        raise InputError("the sum diverges, because its first index is 1 with no sign or phase")
    word = tuple(word_of_sum(indices, letters, ZERO))
    return Job(lambda value: -value if len(indices) % 2 else value, [word])


def zeta(*arguments: Argument) -> Job:
    """Riemann's function of one argument, or a nested sum in which a minus alternates."""
    if len(arguments) == 1:
        order = arguments[0].whole
        if order is None or order == 0 or order > 1:
            return Job(_checked_order(arguments[0]).zeta)
        if order < 0:
            return Job(lambda: -(-_checked_order(arguments[0])).dirichlet_eta())
    signed = [each.integer("an index", -MAX_WEIGHT, MAX_WEIGHT) for each in arguments]
    if 0 in signed:
        raise InputError("an index cannot be 0")
    return _sum([abs(s) for s in signed], [ONE if s > 0 else MINUS_ONE for s in signed])


def nested_sum(indices: Argument, arguments: Argument) -> Job:
    orders = [each.integer("an index", 1, MAX_WEIGHT) for each in indices.items("the indices")]
    points = [_letter(each) for each in arguments.items("the arguments")]
    if not orders or len(orders) != len(points):
        raise InputError("it needs one argument for each index, and at least one")
    product = acb(1)
    for point in points:
        if abs(product := product * _ball(point)) > 1:
            raise InputError("the sum diverges, because a running product of arguments exceeds 1")
    return _sum(orders, points)


def z(word: Argument) -> Job:
    text = word.node.name if isinstance(word.node, Name) else "?"
    if not set(text) <= set(PAPER_LETTERS):
        raise word.refusal("a word is made of the letters A, B and D")
    _check_weight(len(text))
    if text[0] == "B" or text[-1] == "A":
        raise InputError("the integral diverges, because the word starts with B or ends with A")
    sign = (-1) ** (len(text) - text.count("A"))
    return Job(lambda value: sign * value, [tuple(PAPER_LETTERS[letter] for letter in text)])


def g(letters: Argument, end: Argument) -> Job:
    """Goncharov's function, scaled to the path from 0 to 1."""
    items, x = letters.items("the letters"), _letter(end)
    _check_weight(len(items))
    if _is(x, ZERO) and items:
        if all(_is(_letter(item), ZERO) for item in items):
            raise InputError("the integral diverges, because it is a power of log(0)")
        return Job(lambda: acb(0))
    scaled = [ONE if item.node == end.node else _quotient(_letter(item), x) for item in items]
    # Balls cannot be dictionary keys, so the shuffles work on positions.
    positions = [-1 if _is(letter, ZERO) else i for i, letter in enumerate(scaled)]
    terms = without_trailing_zeros(positions, -1)
    if scaled and _is(scaled[0], ONE):
        if len(scaled) == 1 or any(position >= 0 for position in positions[1:]) or not _is(x, ONE):
            raise InputError("the integral diverges, because its first letter is its end point")
        terms = {key: c for key, c in terms.items() if key[0] == 0}  # The logarithm vanishes.
    logarithm = _ball(x).log()

    def finish(*values: acb) -> acb:
        parts = zip(terms.items(), values, strict=True)
        return sum((c * logarithm**power * value for ((power, _), c), value in parts), acb(0))

    return Job(finish, [tuple(ZERO if i < 0 else scaled[i] for i in word) for _, word in terms])


def polylog(order: Argument, point: Argument) -> Job:
    return _classical(order, _letter(point))


def clausen(order: Argument, angle: Argument) -> Job:
    """The sine series for an even order, and the cosine series for an odd one."""
    count = order.integer("the order", 1, MAX_ORDER)
    if not angle.ball.imag.is_zero():
        raise angle.refusal("the angle must be real")
    rotation = exact_rotation(angle.node)
    inner = _classical(order, (angle.ball * acb(0, 1)).exp() if rotation is None else rotation)

    def finish(*values: acb) -> acb:
        value = inner.finish(*values)
        return acb(value.real if count % 2 else value.imag)

    return Job(finish, inner.words)


def _classical(order: Argument, point: Letter) -> Job:
    """Arb's polylogarithm, but for roots of unity and the like, where the kernel is faster."""
    s, x, count = _checked_order(order), _ball(point), order.whole
    if _is(point, ONE):
        if not s.real > 1:
            raise InputError("the sum diverges at 1 unless the order is above 1")
        return Job(s.zeta)
    if count is not None and 1 <= count <= MAX_WEIGHT and not x.is_zero():
        job = _sum([count], [point])
        if _plan(job.words[0]) is not None:
            return job
    is_real = s.imag.is_zero() and x.imag.is_zero() and x.real < 1
    return Job(lambda: acb(x.polylog(s).real) if is_real else x.polylog(s))


def _checked_order(order: Argument) -> acb:
    ball = order.ball
    if ball.is_finite() and log2_size(ball) > math.log2(MAX_ORDER):
        raise order.refusal(f"the order must be at most {MAX_ORDER:,} in size")
    return ball


def inverse_binomial(weight: Argument) -> Job:
    """The paper's S(w), the sum of 1/(n^w binomial(2n, n)). It gains two bits a term."""
    power = weight.integer("the weight", 0, MAX_WEIGHT)

    def total() -> acb:
        scale = ctx.prec + 2 * ctx.prec.bit_length()
        reciprocal, partial, n = fmpz(1) << scale, fmpz(0), 0
        while reciprocal:
            n += 1
            reciprocal = reciprocal * n // (4 * n - 2)
            partial += reciprocal // fmpz(n) ** power
        # Each term is short by under three units, and those left out add up to under two.
        return acb(arb((partial, -scale), (3 * n + 2, -scale)))

    return Job(total)
