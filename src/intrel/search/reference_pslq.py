"""Standard PSLQ, step by step as in section 2 of Acres and Broadhurst (arXiv:2103.06345).

It is written to be read. All arithmetic is at full precision, so it is slow.
"""

from collections.abc import Sequence
from typing import Any

from flint import arb, ctx

from intrel.search.verdict import Vector
from intrel.values.balls import nearest_integer

GUARD_BITS = 64
CYCLE_FACTOR = 1.02


def reduce(x: Sequence[arb], swap_constant: float, bits: int) -> list[Vector]:
    """The columns of B, last first, once one is a relation within the radii or the bits run out."""
    n = len(x)
    with ctx.workprec(bits + GUARD_BITS):
        state = _State([entry.mid() for entry in x])
        has_zero = any(entry.contains(0) for entry in x)
        if not has_zero:
            state.initialise()
        radii = [entry.rad() * state.scale + arb((1, -bits)) for entry in x]
        seen: set[int] = set()
        while not has_zero and not state.is_finished(radii, bits):
            state.iterate(swap_constant)
            # Below 4/3 the iteration can go round in circles. Then the constant must rise.
            position = hash(tuple(abs(entry) for row in state.B for entry in row))
            if position in seen:
                swap_constant, seen = swap_constant * CYCLE_FACTOR, set()
            seen.add(position)
    return [tuple(state.B[i][j] for i in range(n)) for j in reversed(range(n))]


class _State:
    """The paper's y, H, A and B, with indices from 0. Radii are dropped at every step."""

    def __init__(self, x: Sequence[arb]) -> None:
        self.n = n = len(x)
        # Initialisation 1: A and B are the identity.
        self.A = [[int(i == j) for j in range(n)] for i in range(n)]
        self.B = [[int(i == j) for j in range(n)] for i in range(n)]
        # Initialisation 2: partial sums of squares, scaled so that the first is 1.
        s = [sum((entry * entry for entry in x[k:]), arb(0)).sqrt() for k in range(n)]
        self.scale = (1 / s[0]).mid()
        self.y = [(self.scale * entry).mid() for entry in x]
        self.s = [self.scale * entry for entry in s]

    def initialise(self) -> None:
        n, s, y = self.n, self.s, self.y
        # Initialisation 3: the n by n - 1 matrix H.
        self.H = [[arb(0)] * (n - 1) for _ in range(n)]
        for j in range(n - 1):
            self.H[j][j] = (s[j + 1] / s[j]).mid()
            for i in range(j + 1, n):
                self.H[i][j] = (-y[i] * y[j] / (s[j] * s[j + 1])).mid()
        # Initialisation 4: reduce H.
        for i in range(1, n):
            for j in range(i - 1, -1, -1):
                self.reduce_entry(i, j)

    def iterate(self, swap_constant: float) -> None:
        n, y, A, B, H = self.n, self.y, self.A, self.B, self.H
        # Iteration 1: swap where the weighted diagonal is largest.
        m = max(range(n - 1), key=lambda i: (swap_constant ** (i / 2) * abs(H[i][i])).mid())
        swapped: list[list[Any]] = [y, A, H, *B]
        for rows in swapped:
            rows[m], rows[m + 1] = rows[m + 1], rows[m]
        # Iteration 2: rotate away the corner.
        if m < n - 2:
            t0 = (H[m][m] * H[m][m] + H[m][m + 1] * H[m][m + 1]).sqrt()
            t1, t2 = H[m][m] / t0, H[m][m + 1] / t0
            for i in range(m, n):
                t3, t4 = H[i][m], H[i][m + 1]
                H[i][m], H[i][m + 1] = (t1 * t3 + t2 * t4).mid(), (t1 * t4 - t2 * t3).mid()
        # Iteration 3: reduce H again.
        for i in range(m + 1, n):
            for j in range(min(i - 1, m + 1), -1, -1):
                self.reduce_entry(i, j)

    def reduce_entry(self, i: int, j: int) -> None:
        y, A, B, H = self.y, self.A, self.B, self.H
        t = 0 if H[j][j].is_zero() else nearest_integer(H[i][j] / H[j][j])
        if t == 0:
            return
        y[j] = (y[j] + t * y[i]).mid()
        for k in range(j + 1):
            H[i][k] = (H[i][k] - t * H[j][k]).mid()
        for k in range(self.n):
            A[i][k] -= t * A[j][k]
            B[k][j] += t * B[k][i]

    def is_finished(self, radii: Sequence[arb], bits: int) -> bool:
        """Iteration 4: A has exceeded the precision, or an entry of y is as small as its error."""
        if max(abs(entry) for row in self.A for entry in row).bit_length() > bits:
            return True
        errors = (
            sum((abs(row[j]) * radius for row, radius in zip(self.B, radii, strict=True)), arb(0))
            for j in range(self.n)
        )
        return any(abs(entry) < error for entry, error in zip(self.y, errors, strict=True))
