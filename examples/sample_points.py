"""A functional equation from ordinary floats: six short values stand in for one long one."""

from fractions import Fraction

import intrel

points = [Fraction(1, k) for k in (3, 4, 5, 7, 9, 11)]
table = {
    "f": [float(intrel.evaluate(f"polylog(2, 1 - {x})")) for x in points],
    "x": points,
}
basis = "zeta(2), polylog(2,x), log(x)^2, log(x)*log(1-x), log(1-x)^2, log(2)*log(x)"
print(intrel.fit_points(table, basis))
