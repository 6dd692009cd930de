"""The digits that each program needs for a planted relation of height 10,000."""

import math

from benchmarks import problems, solvers
from benchmarks.timing import header, row
from intrel.search.effort import digits_needed

HEIGHT = 10**4


def fewest_digits(count, solver, *arguments):
    """By bisection, on one instance."""
    low = math.floor(count * math.log10(2 * HEIGHT)) - 5
    high = low + 20 + count**2 // 100
    while high - low > 1:
        digits = (low + high) // 2
        values, relation = problems.planted(count, digits, HEIGHT)
        is_found = solver(values, digits + 1, *arguments)() == relation
        low, high = (low, digits) if is_found else (digits, high)
    return high


def curve():
    header("n", "Limit", "effort 0", "effort 2", "effort 3", "Advice", "PARI", "fplll BKZ-20")
    for count in (10, 20, 40, 60, 80, 100):
        row(
            count,
            round(count * math.log10(2 * HEIGHT)),
            *(fewest_digits(count, solvers.ours, {"effort": effort}) for effort in (0, 2, 3)),
            digits_needed(count, HEIGHT),
            fewest_digits(count, solvers.pari),
            fewest_digits(count, solvers.fplll, 20),
        )
