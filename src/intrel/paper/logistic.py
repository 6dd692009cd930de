"""The fourth bifurcation of the logistic map x -> r x (1 - x)."""

from flint import arb, ctx

PERIOD = 8
START = ("0.490607658056600960502", "3.564407266095432597773")
"""A point of the cycle and r, roughly: Newton's method does the rest."""


def fourth_bifurcation(digits: int) -> arb:
    """B4, where the 8-cycle's multiplier reaches -1.

    The radius is Newton's last step, which is far larger than the error that it leaves.
    """
    bits, working = digits * 10 // 3 + 64, 64
    x, r = map(arb, START)
    for _ in range(bits.bit_length()):
        with ctx.workprec(working := min(2 * working, bits)):
            x, r = _newton_step(x.mid(), r.mid())
    with ctx.workprec(2 * bits):
        return r.mid().union(2 * _newton_step(x.mid(), r.mid())[1] - r.mid())


def _newton_step(x: arb, r: arb) -> tuple[arb, arb]:
    """Towards f^8(x) = x and (f^8)'(x) = -1, with the derivatives carried along the cycle."""
    y, by_x, by_r, by_xx, by_xr = x, arb(1), arb(0), arb(0), arb(0)
    for _ in range(PERIOD):
        slope = r * (1 - 2 * y)
        y, by_x, by_r, by_xx, by_xr = (
            r * y * (1 - y),
            slope * by_x,
            slope * by_r + y * (1 - y),
            slope * by_xx - 2 * r * by_x * by_x,
            slope * by_xr + (1 - 2 * y) * by_x - 2 * r * by_x * by_r,
        )
    gap, excess = y - x, by_x + 1
    determinant = (by_x - 1) * by_xr - by_r * by_xx
    return (
        x - (gap * by_xr - by_r * excess) / determinant,
        r - ((by_x - 1) * excess - gap * by_xx) / determinant,
    )
