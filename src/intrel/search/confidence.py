"""How unlikely it is that a vector fits by accident."""

import math
from collections.abc import Sequence

from flint import arb, ctx, fmpz_mat

from intrel.search.problem import Equation, Row
from intrel.search.verdict import Vector, squared_norm
from intrel.values.balls import log2_lower, log2_radius, log2_upper

LOG10_2 = math.log10(2)

GAP_BITS = 4
"""Rows this much shorter than all the rest span a part of the lattice that is denser than chance
makes it."""


def support(vector: Vector) -> list[int]:
    return [i for i, entry in enumerate(vector) if entry]


def counting_confidence(vector: Vector, equations: Sequence[Equation], bits: int) -> float | None:
    """-log10 of (the vectors as simple as this one) times (the chance that one of them fits).

    None if the balls rule the vector out, and infinite if it fits exactly. `bits` is a precision
    that holds every midpoint.
    """
    used = support(vector)
    with ctx.workprec(bits + max(abs(z) for z in vector).bit_length()):
        scaled = []
        for equation in equations:
            terms = [vector[i] * equation[i] for i in used]
            total = sum(terms[1:], terms[0])
            if not total.contains(0):
                return None
            if not total.is_zero():
                scaled.append((terms, total.rad()))
        if not scaled:
            return math.inf
        if len(used) == 1:
            evidence = _bits_of_zero(used[0], equations)
        else:
            evidence = _independent_bits(scaled)
    return evidence * LOG10_2 - _log10_as_simple(len(vector), [vector[i] for i in used])


def _bits_of_zero(index: int, equations: Sequence[Equation]) -> float:
    """A lone zero has no size of its own: compare it with 1 and with the other values."""
    sizes = [log2_lower(x) for equation in equations for x in equation]
    scale = min([0.0, *(size for size in sizes if size > -math.inf)])
    return scale - max(log2_radius(equation[index]) for equation in equations)


def _independent_bits(equations: list[tuple[list[arb], arb]]) -> float:
    """The bits that cancel, given each equation's terms and tolerance.

    Elimination counts only what is new in an equation: an imaginary part that is a multiple of
    the real part, or a point given twice, adds nothing.
    """
    if len(equations) == 1:
        terms, tolerance = equations[0]
        return max(0.0, max(map(log2_lower, terms)) - log2_upper(tolerance))
    rows = [[(term.mid() / tolerance).mid() for term in terms] for terms, tolerance in equations]
    bits = 0.0
    for done in range(min(len(rows), len(rows[0]) - 1)):
        size, i, j = max(
            (log2_upper(x), i, j) for i, row in enumerate(rows) for j, x in enumerate(row)
        )
        # Each elimination adds another row's errors, of about one tolerance, to what is left.
        noise = math.log2(done + 1)
        if size <= noise:
            break
        bits += size - noise
        pivot_row = rows.pop(i)
        for row in rows:
            ratio = row[j] / pivot_row[j]
            row[:] = [(x - ratio * p).mid() for x, p in zip(row, pivot_row, strict=True)]
    return bits


def _log10_as_simple(size: int, entries: Sequence[int]) -> float:
    """Bounds the vectors, up to sign, that are as simple as one with these non-zero entries.

    By norm: each such vector owns the unit cube between it and the axes, which lies inside the
    ball; and raising an entry above 1 adds at least 3 to the squared norm. Entry by entry: the
    reciprocals of 4 k (1 + log k)^2 sum to under 1 over the non-zero integers.
    """
    used, norm_squared = len(entries), squared_norm(entries)
    counts = [
        _log10_ball(used, norm_squared),
        sum(math.log10(4 * abs(k)) + 2 * math.log10(1 + math.log(abs(k))) for k in entries),
    ]
    if (raises := (norm_squared - used) // 3) < 4 * used:
        counts.append(math.log10(2**used * math.comb(raises + used, used)))
    toll = min(size, max(2, used * (used - 1)))  # For not knowing how many values are used.
    return math.log10(toll * math.comb(size, used)) + min(counts) - LOG10_2


def _log10_ball(dimension: int, radius_squared: int) -> float:
    half = dimension / 2
    return half * math.log10(math.pi) + half * math.log10(radius_squared) - _log10_factorial(half)


def _log10_factorial(number: float) -> float:
    return math.lgamma(number + 1) / math.log(10)


def lattice_row(row: Row, shift: int) -> list[int]:
    """The row (vector, residuals / 2^shift), times 2^shift."""
    return [*(z << shift for z in row.vector), *row.residuals]


def dense_parts(rows: Sequence[Row], shift: int) -> list[list[Row]]:
    """The sets of two or more rows of a reduced basis that are far shorter than all the others."""
    ranked = sorted((squared_norm(lattice_row(row, shift)), row) for row in rows)
    return [
        [row for _, row in ranked[:count]]
        for count in range(2, len(rows))
        if ranked[count][0] > ranked[count - 1][0] << 2 * GAP_BITS
    ]


def confidence_within(vector: Vector, part: Sequence[Row], shift: int) -> float:
    """-log10 of the vectors this short that a lattice as dense as `part` has by chance.

    Values that nearly coincide, such as 1, 1 + u/10^20 and 1 + v/10^20, spend most of their
    digits on that. Counting over all vectors would credit those digits to a relation among u and v.
    """
    matrix = fmpz_mat([lattice_row(row, shift) for row in part])
    log10_volume = math.log10(int((matrix * matrix.transpose()).det())) / 2
    norm_squared = squared_norm(vector) << 2 * shift
    return log10_volume - _log10_ball(len(part), norm_squared) - math.log10(len(vector))
