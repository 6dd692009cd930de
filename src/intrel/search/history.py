"""How the best candidate grows as digits are fed, for plots."""

import math

from intrel.search.confidence import LOG10_2
from intrel.search.hunt import Goal, Hunt
from intrel.search.options import SearchOptions
from intrel.search.problem import GUARD_BITS
from intrel.search.reduction import LLL
from intrel.search.sample import Points, Sample, measured_bits
from intrel.search.verdict import squared_norm
from intrel.values.value import digits_to_bits

STEPS = 80


def history(points: Points, digits: int, target: int | None) -> list[tuple[float, float]]:
    """Pairs of the digits used and log10 of the least norm. `digits` is for computable values."""
    bits = measured_bits(points) or digits_to_bits(digits)
    sample = Sample(points, bits + GUARD_BITS)
    goal = Goal(SearchOptions(), target)
    hunt = Hunt(sample, range(sample.size), goal)
    total = hunt.problem.first_shift - hunt.problem.last_shift
    curve = []
    for fed in sorted({total * step // STEPS for step in range(STEPS + 1)}):
        hunt.feed(fed)
        hunt.reduction.polish(LLL)
        least = min(squared_norm(vector) for vector in hunt.basis() if goal.is_served_by(vector))
        curve.append((fed * LOG10_2, math.log10(least) / 2))
    return curve
