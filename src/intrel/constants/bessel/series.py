"""Integrals of products of Bessel functions from 0 to a cut-off, by their differential equation.

Every product I0^a K0^b with a + b = N solves one system (Borwein and Salvy): with theta = t d/dt,

    theta u_k = u_(k+1) + k (N - k + 1) t^2 u_(k-1),   u_0 the product,   u_(N+1) = 0.

Its Frobenius solution t^eps (1 + ...) holds them all, as coefficients of the powers of eps.
"""

import math
from collections.abc import Sequence

from flint import arb, arb_poly, ctx, fmpq

from intrel import runtime
from intrel.constants.bessel._moments import MomentSeries
from intrel.errors import InputError

LOG2_E = math.log2(math.e)

MAX_CANCELLED_BITS = 1_000_000
"""M(1,5,1) cancels this much at 200,000 digits, and then takes hours."""

KERNEL_GUARD_BITS = 224
"""The kernel keeps two limbs of errors, and stops with three more to spare."""


def couplings(count: int) -> list[int]:
    return [k * (count - k + 1) for k in range(count + 1)]


def halving_index(gain: float) -> int:
    """With u_k weighted by (2n + 1)^-k, a term is at most gain/(2n + 1)^2 times the last."""
    return math.ceil(math.sqrt(2 * gain) / 2)


def cancelled_bits(rate: float, cutoff: int) -> int:
    """The terms rise to exp(rate * cutoff) before they cancel."""
    bits = math.ceil(rate * cutoff * LOG2_E)
    if bits > MAX_CANCELLED_BITS:
        raise InputError("the integrand decays too slowly for this many digits")
    return bits


def moments_to_cutoff(
    count: int, most_k0: int, powers: Sequence[fmpq], cutoff: int, bits: int
) -> list[list[arb]]:
    """For each power c, and each b up to `most_k0`: the integral of I0^(count - b) K0^b t^c.

    The absolute error is near 2^-bits.
    """
    # Lanes that run behind lose bits, and so does the factor that from_frobenius puts in.
    lost = (2 * most_k0 + float(max(powers)) + 1) * math.log2(count * cutoff) + 8 * most_k0
    bits += math.ceil(lost) + cancelled_bits(count, cutoff)
    series = MomentSeries(
        [cutoff ** (count - k) for k in range(count + 1)],
        most_k0 + 1,
        cutoff,
        [(int(power.p), int(power.q)) for power in powers],
        bits + KERNEL_GUARD_BITS,
        halving_index(sum(couplings(count)) * cutoff**2),
        runtime.instruction_set(),
    )
    with runtime.Progress("Bessel moments", 100, "%") as progress:
        while not series.advance(runtime.SLICE_SECONDS):
            progress.update(round(100 * series.terms / (1.8 * count * cutoff)))
    error = arb(0, (1, series.error_exponent))
    with ctx.workprec(bits + 64):
        scale = arb(cutoff) ** -count
        sums = (
            [(arb((series.sum(i, j), -series.scale)) + error) * scale for j in range(most_k0 + 1)]
            for i in range(len(powers))
        )
        return [from_frobenius(total, c, cutoff) for total, c in zip(sums, powers, strict=True)]


def from_frobenius(sums: Sequence[arb], power: fmpq, cutoff: int) -> list[arb]:
    """The integrals with 0, 1, ... factors K0, from the sum of u_0(n)/(2n + power + 1 + eps).

    K0 starts as -log(t exp(gamma)/2), which picks its multiples out of the powers of eps.
    """
    logarithm = arb.const_euler() + (arb(cutoff) / 2).log()
    exponential = arb_poly([logarithm**j / math.factorial(j) for j in range(len(sums))])
    whole = arb_poly(list(sums)) * exponential * arb(cutoff) ** arb(power + 1)
    return [whole[b] * (-1) ** b * math.factorial(b) for b in range(len(sums))]


def cutoff_for(power: float, decay: float, bits: int) -> int:
    """Where the integral of t^power exp(-decay t) to infinity has fallen below 2^-bits."""
    cutoff = max(2.0, bits / LOG2_E / decay)
    for _ in range(20):
        cutoff = (bits / LOG2_E + (max(power, 0) + 1) * math.log(cutoff)) / decay + 2
    return math.ceil(cutoff)


def beyond_cutoff(power: fmpq, decay: arb, cutoff: int) -> arb:
    """A ball around 0 that holds that integral. From t = 2 on, I0 < exp(t) and K0 < exp(-t)."""
    with ctx.workprec(64):
        slope = decay - arb(max(power, fmpq())) / cutoff
        start = arb(cutoff) ** arb(power) * (-decay * cutoff).exp()
        return arb(0, (start / slope).upper()) if slope > 0 else arb.nan()
